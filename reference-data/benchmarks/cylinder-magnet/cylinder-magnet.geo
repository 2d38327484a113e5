// A cylinder, a ring or a ring of segments in a sphere of air, in the body's coordinates and in metres:
// gmsh cylinder-magnet.geo -3 -order 2. Set any constant with -setnumber NAME VALUE.
// Volumes: magnet_1, magnet_2, … and air. Surface: outer.
SetFactory("OpenCASCADE");
DefineConstant[radius_m = 0.012, length_m = 0.017, inner_radius_m = 0, start_deg = 0, arc_deg = 360, segments = 1];
DefineConstant[air_radius_m = 12 * Hypot(radius_m, length_m / 2), mesh_size_m = Min(radius_m, length_m) / 6];

span = arc_deg / segments * Pi / 180;
For k In {1 : segments}
  Cylinder(k) = {0, 0, -length_m / 2, 0, 0, length_m, radius_m, span};
  If (inner_radius_m > 0)
    Cylinder(1000) = {0, 0, -length_m, 0, 0, 2 * length_m, inner_radius_m};
    BooleanDifference{Volume{k}; Delete;}{Volume{1000}; Delete;}
  EndIf
  Rotate {{0, 0, 1}, {0, 0, 0}, start_deg * Pi / 180 + (k - 1) * span} {Volume{k};}
EndFor
Sphere(1000) = {0, 0, 0, air_radius_m};
BooleanFragments{Volume{1 : segments, 1000}; Delete;}{}

air() = Volume{:};
air() -= {1 : segments};
For k In {1 : segments}
  Physical Volume(Sprintf("magnet_%g", k)) = {k};
EndFor
Physical Volume("air") = {air()};
Physical Surface("outer") = {Abs(CombinedBoundary{Volume{:};})};

// The elements grow with the distance from the magnet's edges.
reach = 2 * Hypot(radius_m, length_m);
Field[1] = Distance;
Field[1].CurvesList = {Curve In BoundingBox{-reach, -reach, -reach, reach, reach, reach}};
Field[2] = MathEval;
Field[2].F = Sprintf("%g + 0.4 * F1", mesh_size_m);
Background Field = 2;
Mesh.MeshSizeExtendFromBoundary = 0;
