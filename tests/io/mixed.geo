// Three unit cubes in a row: hexahedra, prisms, and tetrahedra that meet the others through pyramids.
Point(1) = {0, 0, 0};
Extrude {1, 0, 0} { Point{1}; Layers{1}; }
hexahedra[] = Extrude {0, 1, 0} { Line{1}; Layers{2}; Recombine; };
prisms[] = Extrude {0, 1, 0} { Line{hexahedra[0]}; Layers{1}; };
solids[] = Extrude {0, 0, 1} { Surface{hexahedra[1], prisms[1]}; Layers{2}; Recombine; };
Extrude {0, 0, 1} { Surface{solids[0]}; }
MeshSize{ PointsOf{ Volume{:}; } } = 1;
