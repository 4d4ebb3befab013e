"""Which solvers run on which workload."""

MULTIGRID = ("ml", "boomeramg", "gamg")

# These factorize the whole matrix, or a rank's share of it.
FACTORIZING = ("mumps", "petsc-bddc", "frosch", "ifpack2")

# By equation or workload, the solvers that run only when they are named: they take their 1000
# iterations, or many times as long as the best peer.
UNFIT = {"recirculation": ("ml", "ifpack2", "dealdd-algebraic"),
         "waves": ("ml", "boomeramg", "frosch", "ifpack2", "dealdd-algebraic"),
         "maxwell": ("dealdd-algebraic",),
         "grad div": ("dealdd-algebraic", "mumps"),
         "curl-curl": ("mumps",),
         "curl-curl-contrast": ("mumps",),
         "curl-curl-p2": ("mumps",),
         "curl-curl-p3": ("mumps",),
         "cavity": ("ams",),
         "cavity-5": ("ams",),
         "radiation": ("ams",),
         "poisson-3d": ("petsc-bddc",),
         "contrast-3d-q2": ("petsc-bddc",),
         "poisson-3d-72": FACTORIZING,
         "poisson-3d-76": FACTORIZING,
         "contrast-3d-tetrahedra": FACTORIZING,
         "contrast-3d-adaptive": FACTORIZING,
         "contrast-3d-q2-36": FACTORIZING,
         "poisson-3d-q4": FACTORIZING,
         "reservoir": FACTORIZING,
         "fibres": FACTORIZING,
         "rubber": MULTIGRID,
         "rubber-mixed": MULTIGRID,
         "plate": MULTIGRID}


def applies(solver: str, equation: str) -> bool:
    if solver == "ams":
        return equation in ("maxwell", "grad div")
    if equation in ("stokes", "darcy", "maxwell", "grad div"):
        return solver == "mumps" or solver.startswith("dealdd")
    if solver in ("gamg", "petsc-bddc") and equation in ("recirculation", "waves"):
        return False
    # Terms on faces belong to no cell.
    return equation != "interior penalty" or solver not in ("dealdd", "petsc-bddc")


def is_default(solver: str, workload: str, equation: str) -> bool:
    if solver == "dealdd-described":
        return equation == "elasticity"
    if solver in ("frosch", "ifpack2") and equation == "elasticity":
        return False
    return solver not in UNFIT.get(equation, ()) + UNFIT.get(workload, ())
