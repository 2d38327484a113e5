// The air beside a metal surface, in metres: gmsh skin-surface.geo -2 -order 2
// As it stands, it is the section of the wire. Surface: air. Curves: metal, sheath.
// With -setnumber is_sphere 1 it is the half plane x = r, y = z round the sphere. Surface: air. Curves: metal, axis, outer.
// With -setnumber is_3d 1 as well, it is the space round the sphere. Volume: air. Surfaces: metal, outer.
DefineConstant[radius_m = 0.015, sheath_radius_m = 0.026];
DefineConstant[air_radius_m = 40 * radius_m, is_sphere = 0, is_3d = 0];

If (is_sphere && is_3d)
  SetFactory("OpenCASCADE");
  Sphere(1) = {0, 0, 0, radius_m};
  Sphere(2) = {0, 0, 0, air_radius_m};
  Delete { Volume{1, 2}; }
  Surface Loop(3) = {1}; Surface Loop(4) = {2};
  Volume(1) = {4, 3};
  Physical Volume("air") = {1};
  Physical Surface("metal") = {1};
  Physical Surface("outer") = {2};
  MeshSize{1, 2} = radius_m / 4;
  MeshSize{3, 4} = air_radius_m / 3;
Else
  radii() = {radius_m, is_sphere ? air_radius_m : sheath_radius_m};
  Point(1) = {0, 0, 0};
  For k In {0:1}
    n = 10 * (k + 1);
    size = radii(k) / (is_sphere && k ? 5 : 15);
    Point(n) = {0, -radii(k), 0, size}; Point(n + 1) = {radii(k), 0, 0, size}; Point(n + 2) = {0, radii(k), 0, size};
    Circle(n) = {n, 1, n + 1}; Circle(n + 1) = {n + 1, 1, n + 2};
    If (!is_sphere)
      Point(n + 3) = {-radii(k), 0, 0, size};
      Circle(n + 2) = {n + 2, 1, n + 3}; Circle(n + 3) = {n + 3, 1, n};
      Curve Loop(n) = {n : n + 3};
    EndIf
  EndFor
  If (is_sphere)
    Line(1) = {22, 12}; Line(2) = {10, 20};
    Curve Loop(1) = {20, 21, 1, -11, -10, 2}; Plane Surface(1) = {1};
    Physical Curve("metal") = {10, 11};
    Physical Curve("axis") = {1, 2};
    Physical Curve("outer") = {20, 21};
  Else
    Plane Surface(1) = {20, 10};
    Physical Curve("metal") = {10:13};
    Physical Curve("sheath") = {20:23};
  EndIf
  Physical Surface("air") = {1};
EndIf
