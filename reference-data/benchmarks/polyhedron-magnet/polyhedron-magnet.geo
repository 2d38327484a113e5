// A block or a pyramid in a sphere of air, in the body's coordinates and in metres:
// gmsh polyhedron-magnet.geo -3 -order 2. Set any constant with -setnumber NAME VALUE.
// Volumes: magnet_1 and air. Surface: outer.
DefineConstant[length_m = 0.02, width_m = 0.014, height_m = 0.009, top_ratio = 1];
diagonal = Sqrt(length_m^2 + width_m^2 + height_m^2);
DefineConstant[air_radius_m = 8 * diagonal, mesh_size_m = Min(Min(length_m, width_m), height_m) / 5];

xs() = {-0.5, 0.5, 0.5, -0.5};
ys() = {-0.5, -0.5, 0.5, 0.5};
For k In {0 : 3}
  Point(1 + k) = {xs(k) * length_m, ys(k) * width_m, -height_m / 2};
  If (top_ratio > 0 || k == 0)
    Point(5 + k) = {top_ratio * xs(k) * length_m, top_ratio * ys(k) * width_m, height_m / 2};
  EndIf
  Point(11 + k) = {Cos(k * Pi / 2) * air_radius_m, Sin(k * Pi / 2) * air_radius_m, 0};
EndFor
Point(15) = {0, 0, air_radius_m};
Point(16) = {0, 0, -air_radius_m};
Point(17) = {0, 0, 0};

For k In {0 : 3}
  next = (k + 1) % 4;
  Line(1 + k) = {1 + k, 1 + next};
  Line(5 + k) = {1 + k, top_ratio > 0 ? 5 + k : 5};
  If (top_ratio > 0)
    Line(9 + k) = {5 + k, 5 + next};
  EndIf
  Circle(21 + k) = {11 + k, 17, 11 + next};
  Circle(25 + k) = {11 + k, 17, 15};
  Circle(29 + k) = {11 + k, 17, 16};
EndFor
For k In {0 : 3}
  next = (k + 1) % 4;
  If (top_ratio > 0)
    Curve Loop(1 + k) = {1 + k, 5 + next, -(9 + k), -(5 + k)};
  Else
    Curve Loop(1 + k) = {1 + k, 5 + next, -(5 + k)};
  EndIf
  Plane Surface(1 + k) = {1 + k};
  Curve Loop(11 + k) = {21 + k, 25 + next, -(25 + k)};
  Curve Loop(15 + k) = {29 + k, -(29 + next), -(21 + k)};
  Surface(11 + k) = {11 + k} In Sphere {17};
  Surface(15 + k) = {15 + k} In Sphere {17};
EndFor
Curve Loop(5) = {-4, -3, -2, -1};
Plane Surface(5) = {5};
If (top_ratio > 0)
  Curve Loop(6) = {9 : 12};
  Plane Surface(6) = {6};
EndIf
Surface Loop(1) = {1 : (top_ratio > 0 ? 6 : 5)};
Surface Loop(2) = {11 : 18};
Volume(1) = {1};
Volume(2) = {2, 1};

Physical Volume("magnet_1") = {1};
Physical Volume("air") = {2};
Physical Surface("outer") = {11 : 18};

// The elements grow with the distance from the magnet's edges.
Field[1] = Distance;
Field[1].CurvesList = {1 : (top_ratio > 0 ? 12 : 8)};
Field[2] = MathEval;
Field[2].F = Sprintf("%g + 0.4 * F1", mesh_size_m);
Background Field = 2;
Mesh.MeshSizeExtendFromBoundary = 0;
