// The space round two spheres, in their own coordinates and in metres: gmsh two-spheres.geo -3 -order 2
// Volume: space. Surfaces: first, second, outer.
SetFactory("OpenCASCADE");
DefineConstant[first_radius_m = 0.05, second_radius_m = 0.03, gap_m = 0.02];
distance = first_radius_m + gap_m + second_radius_m;
DefineConstant[space_radius_m = 12 * distance];

Sphere(1) = {0, 0, 0, first_radius_m};
Sphere(2) = {0, 0, distance, second_radius_m};
Sphere(3) = {0, 0, distance / 2, space_radius_m};
Delete { Volume{1:3}; }
Surface Loop(4) = {1}; Surface Loop(5) = {2}; Surface Loop(6) = {3};
Volume(1) = {6, 4, 5};

Physical Volume("space") = {1};
Physical Surface("first") = {1};
Physical Surface("second") = {2};
Physical Surface("outer") = {3};

// The elements grow away from each sphere, and from the middle of the gap.
heights() = {0, distance, first_radius_m + gap_m / 2};
least() = {-0.15 * first_radius_m, -0.15 * second_radius_m, 0.3 * Sqrt(gap_m * Min(first_radius_m, second_radius_m))};
For k In {0:2}
  Field[k + 1] = MathEval;
  Field[k + 1].F = Sprintf("0.45 * Sqrt(x^2 + y^2 + (z - %.15f)^2) + (%.15f)", heights(k), least(k));
EndFor
Field[4] = Min;
Field[4].FieldsList = {1:3};
Background Field = 4;
Mesh.MeshSizeExtendFromBoundary = 0;
