// The cage motor, in metres. Turn the rotor with: gmsh cage-motor.geo -2 -order 2 -setnumber rotor_angle_deg 2
// Surfaces: stator, rotor, gap, air, bar_1 to bar_28, upper_1 to upper_36, lower_1 to lower_36. Curves: outer, shaft.
// The dimensions are those of "CREATOR Case: Induction Motor Data", TU Graz, 2024, CC BY-NC 4.0.
DefineConstant[rotor_angle_deg = 0];
Geometry.AutoCoherence = 0;
mm = 0.001;
Point(1) = {0, 0, 0};

// Draws a slot at `angle` from the lists u, v and radius of one wall, in millimetres.
// Corner j has the tag first + j, and so has the wall that leads to it. Their mirror images have 20 more.
// `inwards` is 1 if the wall runs towards the axis, and -1 if not.
Macro Walls
  c = Cos(angle) * mm;
  s = Sin(angle) * mm;
  For side In {0:1}
    m = 1 - 2 * side;
    For j In {0:#u() - 1}
      tag = first + 20 * side + j;
      end = v(j) == 0 ? first + j : tag;
      If (end == tag)
        Point(tag) = {c * u(j) - s * m * v(j), s * u(j) + c * m * v(j), 0};
      EndIf
      If (j > 0 && radius(j) == 0)
        Line(tag) = {tag - 1, end};
      ElseIf (j > 0)
        du = u(j) - u(j - 1);
        dv = v(j) - v(j - 1);
        reach = inwards * Sqrt(radius(j)^2 / (du^2 + dv^2) - 0.25);
        cu = u(j) - du / 2 - reach * dv;
        cv = m * (v(j) - dv / 2 + reach * du);
        Point(tag + 10) = {c * cu - s * cv, s * cu + c * cv, 0};
        Circle(tag) = {tag - 1, tag + 10, end};
      EndIf
    EndFor
  EndFor
Return

// The stator. Its wall has further corners where the layers begin and end.
u() = {Sqrt(62.8^2 - 1.25^2), 63.0956, 64.2371, 65.2637, 72.237, 72.7477, 78.7342, 79.9993};
v() = {1.25, 1.25, 2.3978, 2.6997, 3.3098, 3.3544, 3.8782, 2.6411};
radius() = {0, 0, 2.71, 2.71, 0, 0, 0, 1.2};
inwards = -1;
For k In {0:35}
  first = 1000 + 100 * k;
  angle = 2 * Pi * k / 36;
  Call Walls;
EndFor
For k In {0:35}
  f = 1000 + 100 * k;
  Circle(f + 40) = {f + 20, 1, f};
  Circle(f + 41) = {f, 1, 1020 + 100 * ((k + 1) % 36)};
  Line(f + 42) = {f + 2, f + 22};
  Line(f + 44) = {f + 4, f + 24};
  Line(f + 45) = {f + 5, f + 25};
  Line(f + 47) = {f + 7, f + 27};
  Curve Loop(f) = {f + 40, f + 1, f + 2, f + 42, -(f + 22), -(f + 21)};
  Curve Loop(f + 1) = {-(f + 42), f + 3, f + 4, f + 44, -(f + 24), -(f + 23)};
  Curve Loop(f + 2) = {-(f + 44), f + 5, f + 45, -(f + 25)};
  Curve Loop(f + 3) = {-(f + 45), f + 6, f + 7, f + 47, -(f + 27), -(f + 26)};
  For j In {0:3}
    Plane Surface(f + j) = {f + j};
  EndFor
  Physical Surface(Sprintf("upper_%g", k + 1)) = {f + 1};
  Physical Surface(Sprintf("lower_%g", k + 1)) = {f + 3};
  air({2 * k, 2 * k + 1}) = {f, f + 2};
  bore({2 * k, 2 * k + 1}) = {f + 40, f + 41};
  stator_edge({16 * k:16 * k + 15}) = {f + 21:f + 27, -(f + 47), -(f + 7):-(f + 1), f + 41};
EndFor

// The rotor.
u() = {Sqrt(62.4^2 - 0.5^2), 61.7558, 56.1442, 53.5299, 51.2434, 41.379, 40.5};
v() = {0.5, 0.5, 0.5, 0.5, 2.0967, 0.9838, 0};
radius() = {0, 0, 2.85, 0, 2.11, 0, 0.99};
inwards = 1;
For k In {0:27}
  first = 5000 + 100 * k;
  angle = 2 * Pi * (k / 28 + rotor_angle_deg / 360);
  Call Walls;
EndFor
For k In {0:27}
  f = 5000 + 100 * k;
  Circle(f + 40) = {f + 20, 1, f};
  Circle(f + 41) = {f, 1, 5020 + 100 * ((k + 1) % 28)};
  Curve Loop(f) = {f + 40, f + 1:f + 6, -(f + 26):-(f + 21)};
  Plane Surface(f) = {f};
  Physical Surface(Sprintf("bar_%g", k + 1)) = {f};
  surface({2 * k, 2 * k + 1}) = {f + 40, f + 41};
  rotor_edge({13 * k:13 * k + 12}) = {f + 21:f + 26, -(f + 6):-(f + 1), f + 41};
EndFor

For k In {0:3}
  Point(10 + k) = {100 * mm * Cos(k * Pi / 2), 100 * mm * Sin(k * Pi / 2), 0};
  Point(20 + k) = {22 * mm * Cos(k * Pi / 2), 22 * mm * Sin(k * Pi / 2), 0};
EndFor
For k In {0:3}
  Circle(10 + k) = {10 + k, 1, 10 + (k + 1) % 4};
  Circle(20 + k) = {20 + k, 1, 20 + (k + 1) % 4};
EndFor
Curve Loop(1) = {10:13};
Curve Loop(2) = {stator_edge()};
Curve Loop(3) = {bore()};
Curve Loop(4) = {surface()};
Curve Loop(5) = {rotor_edge()};
Curve Loop(6) = {20:23};
Plane Surface(1) = {1, 2};
Plane Surface(2) = {3, 4};
Plane Surface(3) = {5, 6};
Physical Surface("stator") = {1};
Physical Surface("gap") = {2};
Physical Surface("rotor") = {3};
Physical Surface("air") = {air()};
Physical Curve("outer") = {10:13};
Physical Curve("shaft") = {20:23};

// The elements are smallest at the slots' lips and the bars' necks, and grow with the distance from there and the gap.
necks() = {5002:7702:100, 5022:7722:100, 5003:7703:100, 5023:7723:100};
Field[1] = Distance;
Field[1].PointsList = {1000:4500:100, 1020:4520:100, 5000:7700:100, 5020:7720:100, necks()};
Field[2] = MathEval;
Field[2].F = "Min(0.00015 + 0.6 * F1, 0.0005 + 0.35 * Abs(Sqrt(x^2 + y^2) - 0.0626))";
Background Field = 2;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MinimumCirclePoints = 12;
