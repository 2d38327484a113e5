// A dipole over three layers, as the half plane x = r >= 0, y = z. Lengths are in metres.
// Set any of these with -setnumber NAME VALUE.
DefineConstant[ height_m = 30, first_thickness_m = 12, second_thickness_m = 25 ];
DefineConstant[ extent_m = 3000, mesh_size_m = 2 ];

levels[] = {extent_m, 0, -first_thickness_m, -first_thickness_m - second_thickness_m, -extent_m};
For k In {0 : 4}
  Point(10 + k) = {0, levels[k], 0}; Point(20 + k) = {extent_m, levels[k], 0};
  Line(10 + k) = {10 + k, 20 + k};
EndFor
For k In {0 : 3}
  Line(20 + k) = {21 + k, 20 + k};
EndFor
Point(1) = {0, height_m, 0};
Line(1) = {10, 1}; Line(2) = {1, 11};
Curve Loop(1) = {1, 2, 11, 20, -10}; Plane Surface(1) = {1};
For k In {1 : 3}
  Line(30 + k) = {10 + k, 11 + k};
  Curve Loop(1 + k) = {30 + k, 11 + k, 20 + k, -(10 + k)}; Plane Surface(1 + k) = {1 + k};
  Physical Surface(Sprintf("layer_%g", k)) = {1 + k};
EndFor

Field[1] = Distance; Field[1].CurvesList = {2, 31, 32};
Field[2] = MathEval; Field[2].F = Sprintf("%g + 0.12 * F1", mesh_size_m);
Background Field = 2;
Mesh.MeshSizeExtendFromBoundary = 0;

Physical Surface("air") = {1};
Physical Curve("axis") = {1, 2, 31 : 33};
Physical Curve("outer") = {10, 14, 20 : 23};
Physical Point("source") = {1};
