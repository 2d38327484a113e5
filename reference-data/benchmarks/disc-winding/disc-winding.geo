// A disc winding, as the half plane x = r >= 0, y = z. Lengths are in metres.
// Surfaces: turn_1 to turn_280, paper, gaps, air (within the earthed drum), beyond. Curves: axis, earth, outer.
DefineConstant[ discs = 14, turns_per_disc = 20, earth_distance_m = 0.8, air_reach_m = 10, mesh_size_m = 0.002 ];
Geometry.AutoCoherence = 0;
bore = 0.38735; width = 0.002159; height = 0.00762; corner = 0.0008128; paper = 0.0004572; gap = 0.0047752;
radial = width + 2 * paper; axial = height + 2 * paper + gap;
rim = bore + turns_per_disc * radial; top = (discs * axial - gap) / 2;
a = width / 2 - corner; b = height / 2 - corner;
across() = {1, -1, -1, 1}; up() = {1, 1, -1, -1};

// A rounded rectangle of radius r about (x, y), on the four centres from `base`. Its points and its curves run
// counter-clockwise from `first` to `first + 7`, starting with the upper right arc. If it is `joined`, its left side is
// the right side of the one before, whose numbers are 20 lower.
Macro Rounded
  For k In {0 : 7}
    q = Floor(k / 2); is_on_side = (k + q + 1) % 2; ends(k) = first + k;
    If (joined && (k == 3 || k == 4))
      ends(k) = first - 20 + (k == 3 ? 0 : 7);
    Else
      Point(first + k) = {x + across(q) * (a + is_on_side * r), y + up(q) * (b + (1 - is_on_side) * r), 0};
    EndIf
  EndFor
  For q In {0 : 3}
    Circle(first + 2 * q) = {ends(2 * q), base + q, ends(2 * q + 1)};
    If (!joined || q != 1)
      Line(first + 2 * q + 1) = {ends(2 * q + 1), ends((2 * q + 2) % 8)};
    EndIf
  EndFor
  Curve Loop(first) = {first : first + 2, joined ? 13 - first : first + 3, first + 4 : first + 7};
Return

papers() = {}; gaps() = {}; outline() = {};
For disc In {0 : discs - 1}
  upper() = {}; lower() = {};
  For column In {0 : turns_per_disc - 1}
    base = 20 * (1 + disc * turns_per_disc + column);
    x = bore + (column + 0.5) * radial; y = ((discs - 1) / 2 - disc) * axial;
    For q In {0 : 3}
      Point(base + q) = {x + across(q) * a, y + up(q) * b, 0};
    EndFor
    first = base + 4; r = corner; joined = 0; Call Rounded;
    first = base + 12; r = corner + paper; joined = column > 0; Call Rounded;
    Plane Surface(base) = {base + 4};
    Plane Surface(first) = {first, base + 4};
    turn = disc * turns_per_disc + (disc % 2 ? column + 1 : turns_per_disc - column);
    Physical Surface(Sprintf("turn_%g", turn), turn) = {base};
    papers() += {first}; upper() += {first : first + 2}; lower() += {first + 4 : first + 6};
  EndFor
  // The spacers reach as far as the flat faces of the discs.
  inmost = first - 20 * (turns_per_disc - 1);
  upper() -= {first, inmost + 2}; lower() -= {inmost + 4, first + 6};
  outline() += {inmost + 2 : inmost + 4, first + 6, first + 7, first};
  If (disc == 0)
    outline() += {upper()};
  Else
    side = inmost - 12; shift = 20 * turns_per_disc;
    Line(side) = {inmost - shift + 5, inmost + 2}; Line(side + 1) = {first + 1, first - shift + 6};
    edges() = {-side, -side - 1, above(), upper()};
    Curve Loop(side) = {edges()};
    Plane Surface(side + 1) = {side};
    gaps() += {side + 1}; outline() += {side, side + 1};
  EndIf
  above() = {lower()};
EndFor
Curve Loop(1) = {outline(), above()};

wall = rim + earth_distance_m; lid = top + earth_distance_m; far = air_reach_m;
Point(1) = {0, -lid, 0}; Point(2) = {wall, -lid, 0}; Point(3) = {wall, lid, 0}; Point(4) = {0, lid, 0};
Point(5) = {0, -far, 0}; Point(6) = {far, -far, 0}; Point(7) = {far, far, 0}; Point(8) = {0, far, 0};
For k In {1 : 3}
  Line(k) = {k, k + 1}; Line(k + 4) = {k + 4, k + 5};
EndFor
Line(4) = {4, 1}; Line(8) = {8, 4}; Line(9) = {1, 5};
Curve Loop(2) = {1 : 4}; Curve Loop(3) = {5 : 8, -3, -2, -1, 9};
Plane Surface(1) = {2, 1}; Plane Surface(2) = {3};

Physical Surface("paper") = {papers()};
Physical Surface("gaps") = {gaps()};
Physical Surface("air") = {1};
Physical Surface("beyond") = {2};
Physical Curve("axis") = {4, 8, 9};
Physical Curve("earth") = {1 : 3};
Physical Curve("outer") = {5 : 7};

// The elements grow with the distance from the winding. They suit the electric field, and do not resolve the skin.
Field[1] = MathEval;
Field[1].F = Sprintf("%g + 0.3 * Sqrt(Max(Abs(x - %g) - %g, 0)^2 + Max(Abs(y) - %g, 0)^2)",
                     mesh_size_m, (bore + rim) / 2, (rim - bore) / 2, top);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
