// A coaxial line with a slit, in metres: gmsh open-coax.geo -2 -order 2 -setnumber half_slit_deg 60
// Surface: air. Curves: core, shield, outer. The half angle must lie between 0 and 180 degrees.
DefineConstant[b_over_a = 2, half_slit_deg = 45, core_radius_m = 0.01];
a = core_radius_m;
b = a * b_over_a;
alpha = half_slit_deg * Pi / 180;

// Each circle has four arcs. Those of the middle one are the halves of the slit and of the shield.
radii() = {a, b, 100 * b};
angles() = {0, alpha, Pi, -alpha};
Point(1) = {0, 0, 0};
For c In {0:2}
  first = 10 * (c + 1);
  For k In {0:3}
    angle = c == 1 ? angles(k) : k * Pi / 2;
    Point(first + k) = {radii(c) * Cos(angle), radii(c) * Sin(angle), 0};
  EndFor
  For k In {0:3}
    Circle(first + k) = {first + k, 1, first + (k + 1) % 4};
  EndFor
  Curve Loop(c + 1) = {first:first + 3};
EndFor
Plane Surface(1) = {2, 1};
Plane Surface(2) = {3, 2};

Physical Surface("air") = {1, 2};
Physical Curve("core") = {10:13};
Physical Curve("shield") = {21, 22};
Physical Curve("outer") = {30:33};

// The elements grow with the radius, and with the distance from the slit's edges.
Field[1] = MathEval;
Field[1].F = Sprintf(
  "Min(0.25 * Sqrt(x^2 + y^2), %g + 0.4 * Sqrt((x - (%.12g))^2 + (Abs(y) - %.12g)^2))",
  1e-4 * b, b * Cos(alpha), b * Sin(alpha)
);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
// Gmsh's default jitter of the nodes is too coarse for the smallest elements.
Mesh.RandomFactor = 1e-12;
