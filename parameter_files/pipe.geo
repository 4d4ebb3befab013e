// gmsh -2 pipe.geo makes pipe.msh.
Point(1) = {-2, -3, 0, 0.7};
Point(2) = {2, -3, 0, 0.7};
Point(3) = {2, 0, 0, 0.6};
Point(4) = {-2, 0, 0, 0.6};
Point(5) = {0, -1, 0, 0.1};
Point(6) = {0.25, -1, 0, 0.1};
Point(7) = {-0.25, -1, 0, 0.1};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Circle(5) = {6, 5, 7};
Circle(6) = {7, 5, 6};
Curve Loop(1) = {1, 2, 3, 4};
Curve Loop(2) = {5, 6};
Plane Surface(1) = {1, 2};

Physical Curve("pipe", 1) = {5, 6};
Physical Curve("surface", 2) = {3};
Physical Curve("deep ground", 3) = {1};
Physical Surface("soil", 4) = {1};
