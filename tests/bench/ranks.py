"""The memory of each MPI rank in the PETSc example."""

import os
import re
import subprocess

from harness import BUILD, Bench, agree, table

# Open MPI on one machine, in shared memory, perhaps as root and with more ranks than cores.
SETTINGS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
}


def ranks(bench: Bench) -> str:
    program = [BUILD / "bench/petsc_poisson", "-cells", bench.size("128", "8"), "-pc_type", "gamg"]
    rows, errors = [], []
    for count in 1, 2, 4:
        command = ["mpirun", "-n", str(count), *program]
        output = subprocess.check_output(command, text=True, env={**SETTINGS, **os.environ})
        [(unknowns, error)] = re.findall(r"(\d+) unknowns, error (\S+)", output)
        peaks = re.findall(r"peak MB (\d+) at the start, (\d+) with the map, (\d+) in all", output)
        rows.append([count, int(unknowns), *(f"{max(map(int, stage))} MB" for stage in zip(*peaks))])
        errors.append(float(error))
        agree(f"the unknowns on {count} ranks", rows[-1][1], rows[0][1])
        agree(f"the error on {count} ranks", errors[-1], errors[0], 0.01 * errors[0])
    return table(["ranks", "unknowns", "at the start", "with the map", "after the solve"], rows, words=0)
