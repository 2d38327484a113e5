// A sphere in open space, as the half plane x = r >= 0, y = z. Lengths are in metres.
// Set any of these with -setnumber NAME VALUE.
DefineConstant[ radius_m = 0.035 ];
DefineConstant[ space_radius_m = 2.5 * radius_m, absorber_m = 1.5 * radius_m, mesh_size_m = radius_m / 5 ];

radii[] = {radius_m, space_radius_m, space_radius_m + absorber_m};
sizes[] = {Min(mesh_size_m, radius_m / 6), mesh_size_m, mesh_size_m};
Point(1) = {0, 0, 0, sizes[0]};
For k In {0 : 2}
  n = 10 * (k + 1);
  Point(n) = {0, -radii[k], 0, sizes[k]}; Point(n + 1) = {radii[k], 0, 0, sizes[k]};
  Point(n + 2) = {0, radii[k], 0, sizes[k]};
  Circle(n) = {n, 1, n + 1}; Circle(n + 1) = {n + 1, 1, n + 2};
EndFor
Line(1) = {12, 1}; Line(2) = {1, 10};
Line(3) = {22, 12}; Line(4) = {10, 20};
Line(5) = {32, 22}; Line(6) = {20, 30};
Curve Loop(1) = {10, 11, 1, 2}; Plane Surface(1) = {1};
Curve Loop(2) = {20, 21, 3, -11, -10, 4}; Plane Surface(2) = {2};
Curve Loop(3) = {30, 31, 5, -21, -20, 6}; Plane Surface(3) = {3};

Physical Surface("sphere") = {1};
Physical Surface("host") = {2};
Physical Surface("absorber") = {3};
Physical Curve("axis") = {1 : 6};
Physical Curve("outer") = {30, 31};
