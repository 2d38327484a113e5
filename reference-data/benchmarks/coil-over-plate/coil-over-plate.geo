// A coil over a plate, in metres, as the half plane x = r, y = z: gmsh coil-over-plate.geo -2 -order 2
// Surfaces: coil, plate, air. Curves: axis, outer.
DefineConstant[inner_radius_m = 0.012, outer_radius_m = 0.02, length_m = 0.009, lift_off_m = 0.003, thickness_m = 0.005];
DefineConstant[conductivity_s_per_m = 1.7e7, relative_permeability = 1, frequency_hz = 900];
// At a low frequency the eddy currents spread far beyond the coil.
DefineConstant[air_radius_m = 200 * (outer_radius_m + length_m + lift_off_m + thickness_m)];

levels() = {-air_radius_m, -thickness_m, 0, air_radius_m};
For k In {0:3}
  Point(10 + k) = {0, levels(k), 0}; Point(20 + k) = {air_radius_m, levels(k), 0};
  Line(30 + k) = {10 + k, 20 + k};
EndFor
For k In {0:2}
  Line(10 + k) = {10 + k, 11 + k}; Line(20 + k) = {20 + k, 21 + k};
  Curve Loop(10 + k) = {30 + k, 20 + k, -(31 + k), -(10 + k)};
EndFor
top = lift_off_m + length_m;
Point(1) = {inner_radius_m, lift_off_m, 0}; Point(2) = {outer_radius_m, lift_off_m, 0};
Point(3) = {outer_radius_m, top, 0}; Point(4) = {inner_radius_m, top, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1}; Plane Surface(2) = {10}; Plane Surface(3) = {11}; Plane Surface(4) = {12, 1};

Physical Surface("coil") = {1};
Physical Surface("plate") = {3};
Physical Surface("air") = {2, 4};
Physical Curve("axis") = {10:12};
Physical Curve("outer") = {20:22, 30, 33};

// The elements grow away from the coil, and from the skin of the plate under it.
size = outer_radius_m / 12;
per_depth = Sqrt(4e-7 * Pi^2 * frequency_hz * relative_permeability * conductivity_s_per_m);
Field[1] = MathEval;
Field[1].F = Sprintf("%.15f + 0.2 * Max(0, Sqrt(x^2 + y^2) - %.15f)", size, Hypot(outer_radius_m, top));
Field[2] = MathEval;
Field[2].F = Sprintf("%.15f + 0.4 * Abs(y) + 0.05 * Max(0, x - %.15f)",
  1 / Max(1 / size, per_depth), 2 * (outer_radius_m + lift_off_m));
Field[3] = Min;
Field[3].FieldsList = {1, 2};
Background Field = 3;
Mesh.MeshSizeExtendFromBoundary = 0;
