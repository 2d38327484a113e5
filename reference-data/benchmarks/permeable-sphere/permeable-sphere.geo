// A solid sphere, in metres, as the half plane x = r, y = z: gmsh permeable-sphere.geo -2 -order 2
// Surfaces: sphere, air. Curves: axis, outer. With -setnumber is_3d 1 it has the volumes sphere and air instead.
DefineConstant[radius_m = 0.03, conductivity_s_per_m = 4e6, relative_permeability = 12, frequency_hz = 60];
DefineConstant[air_radius_m = 40 * radius_m, is_3d = 0];

If (is_3d)
  SetFactory("OpenCASCADE");
  Sphere(1) = {0, 0, 0, radius_m};
  Sphere(2) = {0, 0, 0, air_radius_m};
  BooleanDifference(3) = { Volume{2}; Delete; }{ Volume{1}; };
  Physical Volume("sphere") = {1};
  Physical Volume("air") = {3};
  Physical Surface("outer") = CombinedBoundary{ Volume{1, 3}; };
  size = radius_m / 4;
Else
  radii() = {radius_m, air_radius_m};
  Point(1) = {0, 0, 0};
  For k In {0:1}
    n = 10 * (k + 1);
    Point(n) = {0, -radii(k), 0}; Point(n + 1) = {radii(k), 0, 0}; Point(n + 2) = {0, radii(k), 0};
    Circle(n) = {n, 1, n + 1}; Circle(n + 1) = {n + 1, 1, n + 2};
  EndFor
  Line(1) = {12, 10}; Line(2) = {22, 12}; Line(3) = {10, 20};
  Curve Loop(1) = {10, 11, 1}; Plane Surface(1) = {1};
  Curve Loop(2) = {20, 21, 2, -11, -10, 3}; Plane Surface(2) = {2};
  Physical Surface("sphere") = {1};
  Physical Surface("air") = {2};
  Physical Curve("axis") = {1:3};
  Physical Curve("outer") = {20, 21};
  skin_depths = radius_m * Sqrt(4e-7 * Pi^2 * frequency_hz * relative_permeability * conductivity_s_per_m);
  size = radius_m / Max(20, 1.5 * skin_depths);
EndIf

Field[1] = MathEval;
Field[1].F = Sprintf("%.15f + %f * Abs(Sqrt(x^2 + y^2 + z^2) - %.15f)", size, is_3d ? 0.4 : 0.2, radius_m);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
