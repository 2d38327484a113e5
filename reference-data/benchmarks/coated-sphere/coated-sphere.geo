// Concentric spheres, in metres, as the half plane x = r, y = z: gmsh coated-sphere.geo -2 -order 2
// Surfaces: coating, filling. Curves: core, shell, axis.
DefineConstant[core_radius_m = 0.2, coating_radius_m = 0.33, shell_radius_m = 0.6];
radii() = {core_radius_m, coating_radius_m, shell_radius_m};
Point(1) = {0, 0, 0};
For c In {0:2}
  first = 10 * (c + 1);
  size = radii(c) / 20;
  Point(first) = {0, -radii(c), 0, size};
  Point(first + 1) = {radii(c), 0, 0, size};
  Point(first + 2) = {0, radii(c), 0, size};
  Circle(first) = {first, 1, first + 1};
  Circle(first + 1) = {first + 1, 1, first + 2};
EndFor
For c In {1:2}
  inner = 10 * c;
  outer = inner + 10;
  Line(inner + 2) = {inner, outer};
  Line(inner + 3) = {outer + 2, inner + 2};
  Curve Loop(c) = {inner + 2, outer, outer + 1, inner + 3, -(inner + 1), -inner};
  Plane Surface(c) = {c};
EndFor

Physical Surface("coating") = {1};
Physical Surface("filling") = {2};
Physical Curve("core") = {10, 11};
Physical Curve("shell") = {30, 31};
Physical Curve("axis") = {12, 13, 22, 23};
