// The section of a round magnet in its host, in the body's coordinates and in metres: gmsh magnet-rod.geo -2 -order 2
// Set any constant with -setnumber NAME VALUE. Surfaces: magnet, band, host. Curve: outer.
// The band, from one radius to two, is part of the host. Maxwell's stress can be averaged over it.
DefineConstant[radius_m = 0.015];
DefineConstant[host_radius_m = 1000 * radius_m];

radii() = {radius_m, 2 * radius_m, host_radius_m};
Point(1) = {0, 0, 0};
For c In {0 : 2}
  first = 10 * (c + 1);
  For k In {0 : 3}
    Point(first + k) = {radii(c) * Cos(k * Pi / 2), radii(c) * Sin(k * Pi / 2), 0};
  EndFor
  For k In {0 : 3}
    Circle(first + k) = {first + k, 1, first + (k + 1) % 4};
  EndFor
  Curve Loop(c + 1) = {first : first + 3};
EndFor
Plane Surface(1) = {1};
Plane Surface(2) = {2, 1};
Plane Surface(3) = {3, 2};

Physical Surface("magnet") = {1};
Physical Surface("band") = {2};
Physical Surface("host") = {3};
Physical Curve("outer") = {30 : 33};

// The elements grow a little faster than the distance from the axis, since the rod's own field fades.
Field[1] = MathEval;
Field[1].F = Sprintf("0.04 * %g * Max(1, (x^2 + y^2) / %g^2)^0.65", radius_m, radius_m);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
