// A wire in a ball of ground. Lengths are in metres.
// Set any of these with -setnumber NAME VALUE.
SetFactory("OpenCASCADE");
DefineConstant[ start_x_m = -23, start_y_m = -31, start_z_m = -47, end_x_m = 37, end_y_m = 17, end_z_m = -11 ];
length = Sqrt((end_x_m - start_x_m)^2 + (end_y_m - start_y_m)^2 + (end_z_m - start_z_m)^2);
DefineConstant[ ground_radius_m = 20 * length, mesh_size_m = length / 12 ];

Sphere(1) = {(start_x_m + end_x_m) / 2, (start_y_m + end_y_m) / 2, (start_z_m + end_z_m) / 2, ground_radius_m};
Point(11) = {start_x_m, start_y_m, start_z_m};
Point(12) = {end_x_m, end_y_m, end_z_m};
Line(11) = {11, 12};
Curve{11} In Volume{1};

Field[1] = Distance; Field[1].CurvesList = {11};
Field[2] = MathEval; Field[2].F = Sprintf("%g + 0.25 * F1", mesh_size_m);
Background Field = 2;
Mesh.MeshSizeExtendFromBoundary = 0;

Physical Volume("ground") = {1};
Physical Surface("outer") = {1};
Physical Curve("wire") = {11};
Physical Point("start") = {11};
Physical Point("end") = {12};
