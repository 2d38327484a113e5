// A small source over a flat ground, as the half plane x = r >= 0, y = z. Lengths are in metres.
// Set any of these with -setnumber NAME VALUE.
DefineConstant[ height_m = 4.5, source_radius_m = 0.15, space_radius_m = 15, absorber_m = 10, mesh_size_m = 0.8 ];

radii[] = {space_radius_m, space_radius_m + absorber_m, source_radius_m};
Point(1) = {0, 0, 0}; Point(2) = {0, height_m, 0};
For k In {0 : 2}
  n = 10 * (k + 1); centre = (k < 2) ? 1 : 2; z = (k < 2) ? 0 : height_m;
  Point(n) = {0, z - radii[k], 0}; Point(n + 1) = {radii[k], z, 0}; Point(n + 2) = {0, z + radii[k], 0};
  Circle(n) = {n, centre, n + 1}; Circle(n + 1) = {n + 1, centre, n + 2};
EndFor
Line(1) = {22, 12}; Line(2) = {12, 32}; Line(3) = {32, 30}; Line(4) = {30, 1}; Line(5) = {1, 10}; Line(6) = {10, 20};
Line(7) = {1, 11}; Line(8) = {11, 21};
Curve Loop(1) = {30, 31, 3}; Plane Surface(1) = {1};
Curve Loop(2) = {7, 11, 2, -31, -30, 4}; Plane Surface(2) = {2};
Curve Loop(3) = {8, 21, 1, -11}; Plane Surface(3) = {3};
Curve Loop(4) = {10, -7, 5}; Plane Surface(4) = {4};
Curve Loop(5) = {20, -8, -10, 6}; Plane Surface(5) = {5};

Field[1] = MathEval; Field[1].F = Sprintf("0.4 * Max(%g, Sqrt(x^2 + (y - %g)^2))", source_radius_m, height_m);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeMax = mesh_size_m;

Physical Surface("source") = {1};
Physical Surface("host") = {2};
Physical Surface("absorber") = {3};
Physical Surface("ground") = {4};
Physical Surface("ground_absorber") = {5};
Physical Curve("axis") = {1 : 6};
Physical Curve("surface") = {7, 8};
Physical Curve("outer") = {20, 21};
