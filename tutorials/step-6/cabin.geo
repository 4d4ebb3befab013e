// The section of a car's cabin, 2.5 m long, in quadrilaterals. gmsh -2 cabin.geo makes cabin.msh.
h = 0.22;
Point(1) = {0, 0.1, 0, h};
Point(2) = {0.25, 0, 0, h};
Point(3) = {0.62, 0, 0, h};
Point(4) = {0.6, 0.3, 0, h};
Point(5) = {1.08, 0.27, 0, h};
Point(6) = {1.22, 0.86, 0, h};
Point(7) = {1.25, 0.98, 0, h};
Point(8) = {1.35, 0.97, 0, h};
Point(9) = {1.22, 0.18, 0, h};
Point(10) = {1.15, 0, 0, h};
Point(11) = {1.62, 0, 0, h};
Point(12) = {1.6, 0.32, 0, h};
Point(13) = {2.05, 0.3, 0, h};
Point(14) = {2.2, 0.8, 0, h};
Point(15) = {2.5, 0.8, 0, h};
Point(16) = {2.12, 1.14, 0, h};
Point(17) = {1.5, 1.2, 0, h};
Point(18) = {0.82, 1.15, 0, h};
Point(19) = {0.15, 0.8, 0, h};
Point(20) = {0.42, 0.74, 0, h};
Point(21) = {0.4, 0.56, 0, h};
Point(22) = {0, 0.5, 0, h};
For i In {1 : 22}
  Line(i) = {i, i % 22 + 1};
EndFor
Curve Loop(1) = {1 : 22};
Plane Surface(1) = {1};

Physical Curve("firewall", 1) = {22};
Physical Curve("seats", 2) = {3 : 9, 11 : 13};
Physical Curve("carpet and roof", 3) = {1, 2, 10, 16, 17};
Physical Curve("glass and dashboard", 4) = {14, 15, 18 : 21};
Physical Surface("air", 5) = {1};

Mesh.RecombineAll = 1;
Mesh.SubdivisionAlgorithm = 1;
Mesh.MshFileVersion = 2.2;
