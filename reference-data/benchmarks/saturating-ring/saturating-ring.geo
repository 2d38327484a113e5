// A saturating ring round a wire, in metres: gmsh saturating-ring.geo -2 -order 2
// Surfaces: wire, ring. Curve: outer.
SetFactory("OpenCASCADE");
DefineConstant[wire_radius_m = 0.01, outer_radius_m = 0.03];

Circle(1) = {0, 0, 0, wire_radius_m};
Circle(2) = {0, 0, 0, outer_radius_m};
Curve Loop(1) = {1};
Plane Surface(1) = {1};
Curve Loop(10) = {2};
Curve Loop(11) = {1};
Plane Surface(2) = {10, 11};

Physical Surface("wire") = {1};
Physical Surface("ring") = {2};
Physical Curve("outer") = {2};

MeshSize{1} = 0.0012;
MeshSize{2} = 0.002;
