// A ring of round wire, in metres, as the half plane x = r, y = z: gmsh current-loop.geo -2 -order 2
// Set any constant with -setnumber NAME VALUE. Surfaces: wire, air. Curves: axis, outer.
DefineConstant[radius_m = 0.07, wire_radius_m = 0];
DefineConstant[air_radius_m = 200 * radius_m];

// A thin wire stands for a filament. That changes the field by about 1e-6, except beside the wire.
wire = wire_radius_m > 0 ? wire_radius_m : radius_m / 500;
Point(1) = {radius_m, 0, 0};
For k In {0 : 3}
  Point(2 + k) = {radius_m + wire * Cos(k * Pi / 2), wire * Sin(k * Pi / 2), 0};
EndFor
For k In {0 : 3}
  Circle(1 + k) = {2 + k, 1, 2 + (k + 1) % 4};
EndFor
Point(6) = {0, 0, 0};
Point(7) = {0, -air_radius_m, 0};
Point(8) = {air_radius_m, 0, 0};
Point(9) = {0, air_radius_m, 0};
Circle(5) = {7, 6, 8};
Circle(6) = {8, 6, 9};
Line(7) = {9, 6};
Line(8) = {6, 7};
Curve Loop(1) = {1 : 4};
Curve Loop(2) = {5 : 8};
Plane Surface(1) = {1};
Plane Surface(2) = {2, 1};

Physical Surface("wire") = {1};
Physical Surface("air") = {2};
Physical Curve("axis") = {7, 8};
Physical Curve("outer") = {5, 6};

Field[1] = MathEval;
Field[1].F = Sprintf("0.12 * Max(%g, Sqrt((x - %g)^2 + y^2))", wire, radius_m);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
