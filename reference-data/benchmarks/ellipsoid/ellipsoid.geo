// An ellipsoid in its own coordinates, in metres: gmsh ellipsoid.geo -3 -order 2
// Volumes: body, host. Surface: outer.
SetFactory("OpenCASCADE");
DefineConstant[semi_axis_x_m = 0.05, semi_axis_y_m = 0.035, semi_axis_z_m = 0.024];
longest = Max(semi_axis_x_m, Max(semi_axis_y_m, semi_axis_z_m));
DefineConstant[host_radius_m = 6 * longest];

Sphere(1) = {0, 0, 0, 1};
Dilate {{0, 0, 0}, {semi_axis_x_m, semi_axis_y_m, semi_axis_z_m}} { Volume{1}; }
Sphere(2) = {0, 0, 0, host_radius_m};
BooleanDifference(3) = { Volume{2}; Delete; }{ Volume{1}; };

Physical Volume("body") = {1};
Physical Volume("host") = {3};
Physical Surface("outer") = CombinedBoundary{ Volume{1, 3}; };

// The elements grow with the distance from the surface, as measured after the body is squeezed into a sphere.
Field[1] = MathEval;
Field[1].F = Sprintf("%.15f * (0.3 + 0.45 * Abs(Sqrt((x / %.15f)^2 + (y / %.15f)^2 + (z / %.15f)^2) - 1))",
  (semi_axis_x_m * semi_axis_y_m * semi_axis_z_m)^(1 / 3), semi_axis_x_m, semi_axis_y_m, semi_axis_z_m);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
// The other algorithms leave a flat element at a pole, which turns inside out when it is curved.
Mesh.Algorithm = 1;
