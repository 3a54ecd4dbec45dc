// An angle bracket with a hole in each leg. To mesh it again: gmsh -3 bracket.geo
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 60, 30, 8};
Box(2) = {0, 0, 8, 8, 30, 42};
Cylinder(3) = {40, 15, -1, 0, 0, 10, 7};
Cylinder(4) = {-1, 15, 32, 10, 0, 0, 7};
BooleanDifference(5) = {Volume{1}; Delete;}{Volume{3}; Delete;};
BooleanDifference(6) = {Volume{2}; Delete;}{Volume{4}; Delete;};
BooleanFragments{Volume{5, 6}; Delete;}{}

Physical Volume("foot") = {5};
Physical Volume("upright") = {6};
Physical Surface("bolt") = Surface In BoundingBox{32, 7, -1, 48, 23, 9};
Physical Surface("pin") = Surface In BoundingBox{-1, 7, 24, 9, 23, 40};

Mesh.MeshSizeMax = 6;
Mesh.MeshSizeFromCurvature = 12;
