"""Solves -u'' = 2 on [0, 3] with C1 cubics and u = 0 at the ends.

Prints the number of parameters, u and u' at x = 1/2, and the integral of u.
"""

import ensmap

mesh = ensmap.Mesh([0.0, 1.0, 3.0], {"line": [[0, 1], [1, 2]]})
ends = ensmap.Constraints(ensmap.Space(mesh, "cubic-Bezier", continuity=1))
ends.add_boundary_value("all", 0.0)
nu = ensmap.Map(ends)
field = ensmap.Form().add("stiffness").add("source", lambda x: 2.0).solve(nu)
print(nu.matrix().shape[1], field([0.5])[0], field([0.5], derivative=1)[0, 0], field.integrate()[0])
