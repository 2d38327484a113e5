// A column through a slab, in metres: gmsh crystal-slab.geo -3 -order 2
// Volumes: in_front, slab, behind. Surfaces: front, back, and the periodic sides x_low, x_high, y_low and y_high.
DefineConstant[ thickness_m = 0.0075, margin_m = 0.008, element_m = 0.002 ];

Point(1) = {0, 0, -margin_m};
edge() = Extrude{element_m, 0, 0}{ Point{1}; };
square() = Extrude{0, element_m, 0}{ Curve{edge(1)}; };
Physical Surface("front") = {square(1)};

top = square(1);
lengths() = {margin_m, thickness_m, margin_m};
For k In {0 : 2}
  box() = Extrude{0, 0, lengths(k)}{ Surface{top}; };
  top = box(0);
  volumes(k) = box(1);
  y_low(k) = box(2);
  x_high(k) = box(3);
  y_high(k) = box(4);
  x_low(k) = box(5);
  Periodic Surface{x_high(k)} = {x_low(k)} Translate{element_m, 0, 0};
  Periodic Surface{y_high(k)} = {y_low(k)} Translate{0, element_m, 0};
EndFor
Physical Volume("in_front") = {volumes(0)};
Physical Volume("slab") = {volumes(1)};
Physical Volume("behind") = {volumes(2)};
Physical Surface("back") = {top};
Physical Surface("x_low") = x_low();
Physical Surface("x_high") = x_high();
Physical Surface("y_low") = y_low();
Physical Surface("y_high") = y_high();
MeshSize{ PointsOf{ Volume{:}; } } = element_m;
