// A disc winding, as the half plane x = r >= 0, y = z. Lengths are in metres.
// Surfaces: turn_1 to turn_280, paper, gaps, air (within the earthed drum), beyond. Curves: axis, earth, outer.
SetFactory("OpenCASCADE");
DefineConstant[ discs = 14, turns_per_disc = 20, earth_distance_m = 0.8, air_reach_m = 10, mesh_size_m = 0.002 ];
bore = 0.38735; width = 0.002159; height = 0.00762; corner = 0.0008128; paper = 0.0004572; gap = 0.0047752;
radial = width + 2 * paper; axial = height + 2 * paper + gap;
rim = bore + turns_per_disc * radial; top = (discs * axial - gap) / 2; turns = discs * turns_per_disc;

For k In {0 : turns - 1}
  disc = Floor(k / turns_per_disc); along = k % turns_per_disc;
  x = bore + ((disc % 2 ? along : turns_per_disc - 1 - along) + 0.5) * radial;
  y = ((discs - 1) / 2 - disc) * axial;
  xs(k) = x; ys(k) = y;
  Rectangle(1 + k) = {x - width / 2, y - height / 2, 0, width, height, corner};
  Rectangle(1 + turns + k) = {x - radial / 2, y - height / 2 - paper, 0, radial, height + 2 * paper, corner + paper};
EndFor
// The spacers reach as far as the flat faces of the discs.
inset = corner + paper; middle = (discs - 1) * axial / 2; wall = rim + earth_distance_m; lid = top + earth_distance_m;
Rectangle(2 * turns + 1) = {bore + inset, -middle, 0, rim - bore - 2 * inset, 2 * middle};
Rectangle(2 * turns + 2) = {0, -lid, 0, wall, 2 * lid};
Rectangle(2 * turns + 3) = {0, -air_reach_m, 0, air_reach_m, 2 * air_reach_m};
BooleanFragments{ Surface{:}; Delete; }{}

e = 1e-5;
For k In {0 : turns - 1}
  x = xs(k); y = ys(k);
  own() = Surface In BoundingBox{x - width / 2 - e, y - height / 2 - e, -e, x + width / 2 + e, y + height / 2 + e, e};
  Physical Surface(Sprintf("turn_%g", k + 1)) = {own()};
  copper() += own();
  wrapped() += Surface In BoundingBox{x - radial / 2 - e, y - height / 2 - paper - e, -e, x + radial / 2 + e, y + height / 2 + paper + e, e};
EndFor
winding() = Surface In BoundingBox{bore - e, -top - e, -e, rim + e, top + e, e};
drum() = Surface In BoundingBox{-e, -lid - e, -e, wall + e, lid + e, e};
beyond() = Surface{:}; beyond() -= {drum()};
axis() = Curve In BoundingBox{-e, -air_reach_m - e, -e, e, air_reach_m + e, e};
earth() = Abs(CombinedBoundary{ Surface{drum()}; }); earth() -= {axis()};
outer() = Abs(CombinedBoundary{ Surface{:}; }); outer() -= {axis()};
drum() -= {winding()}; winding() -= {wrapped()}; wrapped() -= {copper()};

Physical Surface("paper") = {wrapped()};
Physical Surface("gaps") = {winding()};
Physical Surface("air") = {drum()};
Physical Surface("beyond") = {beyond()};
Physical Curve("axis") = {axis()};
Physical Curve("earth") = {earth()};
Physical Curve("outer") = {outer()};

// The elements grow with the distance from the winding. They suit the electric field, and do not resolve the skin.
Field[1] = MathEval;
Field[1].F = Sprintf("%g + 0.3 * Sqrt(Max(Abs(x - %g) - %g, 0)^2 + Max(Abs(y) - %g, 0)^2)", mesh_size_m, (bore + rim) / 2, (rim - bore) / 2, top);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
