// Half a wing with the planform of the ONERA M6 and NACA 0010 sections, in a box. The root chord is
// 1, y runs along the span, and z is up. All cells scale with "coarseness".
DefineConstant[coarseness = 0.7];

span = 1.4844;
taper = 0.562;
sweep = 30 * Pi / 180;
thickness = 0.1;
far = 8;

// The root (s = 0) and the tip (s = 1). Each side has a spline before and one behind its crest.
n = 40;
crest = 15;
For s In {0 : 1}
  chord = 1 - (1 - taper) * s;
  first = 1000 * (s + 1);
  For i In {0 : n}
    x = Sin(Pi / 2 * i / n)^2;
    z = 5 * thickness * (0.2969 * Sqrt(x) + x * (-0.126 + x * (-0.3516 + x * (0.2843 - 0.1036 * x))));
    Point(first + i) = {s * span * Tan(sweep) + chord * x, s * span, (i < n) * chord * z};
    If (i > 0 && i < n)
      Point(first + 100 + i) = {s * span * Tan(sweep) + chord * x, s * span, -chord * z};
    EndIf
  EndFor
  Spline(10 * s + 1) = {first : first + crest};
  Spline(10 * s + 2) = {first + crest : first + n};
  Spline(10 * s + 3) = {first, first + 101 : first + 100 + crest};
  Spline(10 * s + 4) = {first + 100 + crest : first + 99 + n, first + n};
EndFor

Line(21) = {1000, 2000};
Line(22) = {1000 + crest, 2000 + crest};
Line(23) = {1100 + crest, 2100 + crest};
Line(24) = {1000 + n, 2000 + n};
Curve Loop(1) = {1, 22, -11, -21};
Curve Loop(2) = {2, 24, -12, -22};
Curve Loop(3) = {3, 23, -13, -21};
Curve Loop(4) = {4, 24, -14, -23};
For k In {1 : 4}
  Surface(k) = {k};
EndFor

// Cells are narrow at the leading edge, and long in the direction of the span.
Transfinite Curve{1, 3, 11, 13} = 1 + Round(18 / coarseness) Using Progression 1.1^coarseness;
Transfinite Curve{2, 4, 12, 14} = 1 + Round(22 / coarseness);
Transfinite Curve{21 : 24} = 1 + Round(44 / coarseness) Using Progression 0.98^coarseness;
Transfinite Surface{1 : 4};

// The box: its side at y = 0 has the root for a hole.
For k In {0 : 1}
  Point(4 * k + 1) = {-far, k * far, -far};
  Point(4 * k + 2) = {far + 1, k * far, -far};
  Point(4 * k + 3) = {far + 1, k * far, far};
  Point(4 * k + 4) = {-far, k * far, far};
EndFor
For k In {1 : 4}
  Line(30 + k) = {k, k % 4 + 1};
  Line(40 + k) = {k + 4, k % 4 + 5};
  Line(50 + k) = {k, k + 4};
EndFor
For k In {1 : 4}
  Curve Loop(10 + k) = {30 + k, 51 + k % 4, -40 - k, -50 - k};
  Plane Surface(10 + k) = {10 + k};
EndFor
Curve Loop(15) = {41 : 44};
Plane Surface(15) = {15};
Curve Loop(16) = {31 : 34};
Curve Loop(17) = {1, 2, -4, -3};
Plane Surface(16) = {16, 17};

// The tip is half a body of revolution.
Extrude {{1, 0, 0}, {0, span, 0}, -Pi / 2} { Curve{11, 12}; }
Extrude {{1, 0, 0}, {0, span, 0}, Pi / 2} { Curve{13, 14}; }
wing[] = Surface{:};
wing[] -= {11 : 16};

Surface Loop(1) = Surface{:};
Volume(1) = {1};
Physical Surface("wing", 1) = wing[];
Physical Surface("symmetry", 2) = {16};
Physical Surface("farfield", 3) = {11 : 15};
Physical Volume("air", 4) = {1};

// Sizes grow with the distance from the wing, from its leading edge and from its tip.
Field[1] = Distance;
Field[1].SurfacesList = {1 : 4};
Field[1].NumPointsPerCurve = 60;
Field[2] = Distance;
Field[2].CurvesList = {21, 11 : 14};
Field[2].NumPointsPerCurve = 300;
Field[3] = MathEval;
Field[3].F = Sprintf("%g * Min(0.03 + 0.28 * F1, 0.013 + 0.35 * F2)", coarseness);
Background Field = 3;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
Mesh.OptimizeThreshold = 0.4;
