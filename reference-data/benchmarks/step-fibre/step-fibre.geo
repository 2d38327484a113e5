// The section of a fibre, or with slab = 1 a strip across the leaky slab, in metres.
// gmsh step-fibre.geo -2 -order 2 -setnumber radius_m 0.62e-6
// Surfaces: core, cladding, and for the slab outer and absorber. Curves: boundary, and for the slab sides.
DefineConstant[ radius_m = 1.3e-6, cladding_thickness_m = 0.4e-6, slab = 0, reach = 6 ];
DefineConstant[ element_m = radius_m / (slab ? 20 : 5) ];

If (slab)
  face = radius_m + cladding_thickness_m;
  ends() = {radius_m, face, face + radius_m, face + 3 * radius_m};
  x() = {-ends(3), -ends(2), -ends(1), -ends(0), ends()};
  last = #x() - 1;
  For k In {0 : last}
    Point(4*k + 1) = {x(k), 0, 0, element_m};
    Point(4*k + 2) = {x(k), element_m, 0, element_m};
    Line(4*k + 1) = {4*k + 1, 4*k + 2};
  EndFor
  For k In {1 : last}
    Line(4*k - 2) = {4*k - 2, 4*k + 2};
    Line(4*k - 1) = {4*k - 3, 4*k + 1};
    Curve Loop(k) = {4*k - 1, 4*k + 1, -(4*k - 2), -(4*k - 3)};
    Plane Surface(k) = {k};
  EndFor
  Physical Curve("sides") = {2 : 4*last - 2 : 4, 3 : 4*last - 1 : 4};
  Physical Curve("boundary") = {1, 4*last + 1};
  Physical Surface("core") = {4};
  Physical Surface("cladding") = {3, 5};
  Physical Surface("outer") = {2, 6};
  Physical Surface("absorber") = {1, 7};
Else
  Point(100) = {0, 0, 0};
  For ring In {0 : 1}
    r = ring ? reach * radius_m : radius_m;
    For k In {0 : 3}
      Point(4*ring + k + 1) = {r * Cos(k * Pi / 2), r * Sin(k * Pi / 2), 0};
    EndFor
    For k In {0 : 3}
      Circle(4*ring + k + 1) = {4*ring + k + 1, 100, 4*ring + (k + 1) % 4 + 1};
    EndFor
    Curve Loop(ring + 1) = {4*ring + 1 : 4*ring + 4};
  EndFor
  Plane Surface(1) = {1};
  Plane Surface(2) = {2, 1};
  Physical Surface("core") = {1};
  Physical Surface("cladding") = {2};
  Physical Curve("boundary") = {5 : 8};
  Field[1] = MathEval;
  Field[1].F = Sprintf("%g * Max(1, (x^2 + y^2) / %g)", element_m, 3.5 * radius_m^2);
  Background Field = 1;
  Mesh.MeshSizeExtendFromBoundary = 0;
EndIf
