// An eccentric coaxial line, in metres: gmsh eccentric-coax.geo -2 -order 2 -setnumber offset_m 0.024
// Surface: dielectric. Curves: core, shield.
SetFactory("OpenCASCADE");
DefineConstant[offset_m = 0.017, core_radius_m = 0.012, shield_radius_m = 0.04];

Circle(1) = {0, 0, 0, shield_radius_m};
Circle(2) = {offset_m, 0, 0, core_radius_m};
Curve Loop(1) = {1};
Curve Loop(2) = {2};
Plane Surface(1) = {1, 2};

Physical Surface("dielectric") = {1};
Physical Curve("core") = {2};
Physical Curve("shield") = {1};

MeshSize{1} = 0.003;
MeshSize{2} = 0.0012;
