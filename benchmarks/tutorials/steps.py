"""What changes in each tutorial. The lines of Declare, Add and Replace are those of a user.

Where the original has a Krylov method on the whole matrix, dealdd gets the same tolerance.
"""

from dataclasses import dataclass

from editing import Add, Compare, Declare, DropTerm, Edit, ForBoth, Hoist, Refine, Replace, Skip


@dataclass
class Step:
    problem: str
    solver: str
    edits: list[Edit]
    ranks: int = 1
    # The largest difference between the solutions, relative to the largest entry.
    agreement: float = 1e-5
    most_refinements: int = 100
    # It is shown beside its step, and counts neither as slower nor as faster.
    is_variant: bool = False


PRECONDITIONER = "dealdd::Precondition preconditioner;"
LOCAL = "dealdd::SubassembledMatrix<dim> local{dof_handler, constraints};"
NO_CONSTRAINTS = "AffineConstraints<double> constraints;"
CONSTRAINTS = "AffineConstraints<double> constraints"
ASSEMBLY = "::assemble_system( ... {"
DISTRIBUTE = "::assemble_system( ... constraints.distribute_local_to_global("
NO_PICTURES = Skip("output_results")


def solve(arguments: str, solution: str = "solution", tolerance: str | None = None) -> list[str]:
    options = f', {{dealdd::Options().set("Tolerance", {tolerance}), {{}}}}' if tolerance else ""
    return [PRECONDITIONER,
            f"preconditioner.initialize({arguments}{options});",
            f"const auto report = preconditioner.solve({solution}, system_rhs);",
            "AssertThrow(report.converged, ExcMessage(report.failure));"]


def replace_umfpack(lines: list[str]) -> list[Edit]:
    return [Replace("::solve() ... SparseDirectUMFPACK", ".vmult(", lines),
            Compare("::solve() ... .vmult(", "solution")]


# Some tutorials give up after 1000 iterations, too few for a finer mesh.
MORE_ITERATIONS = ForBoth("::solve() ... 1000", "100000")

# Step 62 needs a PETSc for complex numbers. So both solvers get deal.II's own complex matrix, on
# one rank, and the original calls the same MUMPS without PETSc.
COMPLEX_VECTOR = "Vector<std::complex<double>>"
WITHOUT_PETSC: list[Edit] = [
    ForBoth("namespace step62", '#include "complex_mumps.h"\nnamespace step62'),
    ForBoth("LinearAlgebraPETSc::MPI::SparseMatrix",
            "SparsityPattern pattern; SparseMatrix<std::complex<double>>"),
    *3 * [ForBoth("LinearAlgebraPETSc::MPI::Vector", COMPLEX_VECTOR)],
    ForBoth("locally_relevant_solution.reinit(", "", last=";"),
    ForBoth("system_rhs.reinit(", "system_rhs.reinit(dof_handler.n_dofs());", last=";"),
    ForBoth("system_matrix.reinit(", "pattern.copy_from(dsp); system_matrix.reinit(pattern);",
            last=";"),
    ForBoth("completely_distributed_solution(",
            "completely_distributed_solution(dof_handler.n_dofs());", last=";"),
    ForBoth("PETScWrappers::SparseDirectMUMPS", "const probe::ComplexMumps solver;", last=";")]

WEAK_GALERKIN: list[Edit] = [
    Replace("::solve() ... solver.solve(", "solver.solve(",
            [PRECONDITIONER, "preconditioner.initialize(system_matrix);",
             "solver.solve(system_matrix, solution, system_rhs, preconditioner);"]),
    Compare("::solve() ... constraints.distribute(", "solution"),
    Refine("refine_global(5"), MORE_ITERATIONS, NO_PICTURES,
    Skip("compute_postprocessed_velocity"), Skip("compute_velocity_errors")]

# A name begins with the tutorial's number.
STEPS = {
    "6": Step("Laplace, adaptive Q2", "CG, SSOR", [
        Replace("::solve() ... PreconditionSSOR", ".initialize(",
                [PRECONDITIONER, "preconditioner.initialize(system_matrix);"],
                keeps_until="solver.solve("),
        Compare("::solve() ... constraints.distribute(", "solution"),
        Refine("cycle < 8"), MORE_ITERATIONS, NO_PICTURES]),

    "8": Step("elasticity, adaptive Q1", "CG, SSOR", [
        Replace("::solve() ... PreconditionSSOR", ".initialize(",
                [PRECONDITIONER,
                 "preconditioner.initialize(system_matrix, "
                 "{{}, dealdd::describe_dofs(dof_handler)});"],
                keeps_until="cg.solve("),
        Compare("::solve() ... constraints.distribute(", "solution"),
        Refine("cycle < 8"), MORE_ITERATIONS, NO_PICTURES]),

    "20": Step("mixed Darcy, RT0", "CG on the Schur complement", [
        Declare("BlockVector<double> system_rhs", [NO_CONSTRAINTS, LOCAL]),
        Add("::assemble_system( ... get_dof_indices(", ["local.add(cell, local_matrix);"]),
        # That of the original's inner solves, which bound its accuracy.
        Replace("::solve() ... const auto &M", "U = op_M_inv",
                solve("system_matrix, local", tolerance="1e-10")),
        Compare("U = op_M_inv", "solution.block(0)"), Compare("U = op_M_inv", "solution.block(1)"),
        Refine("refine_global(5"), NO_PICTURES]),

    # The original stops at 1e-6, in its inner solves too.
    "22": Step("Stokes, adaptive Q2-Q1", "CG on the Schur complement, UMFPACK", [
        Declare(CONSTRAINTS, [LOCAL]),
        Add(ASSEMBLY, ["local.clear();"]),
        Add(DISTRIBUTE, ["local.add(cell, local_matrix);"]),
        Replace("::assemble_system( ... A_preconditioner =", "->initialize(", [], is_solve=False),
        Replace("::solve() ... const InverseMatrix", "A_inverse.vmult(solution ... }",
                [*solve("system_matrix, local"), "constraints.distribute(solution);"]),
        Compare("A_inverse.vmult(solution ... }", "solution.block(0)"),
        Compare("A_inverse.vmult(solution ... }", "solution.block(1)"),
        Refine("refinement_cycle < 6"), NO_PICTURES], agreement=1e-4),

    "29": Step("Helmholtz, Q1", "UMFPACK", [
        Declare("Vector<double> solution, system_rhs", [NO_CONSTRAINTS, LOCAL]),
        Add("::assemble_system( ... get_dof_indices(", ["local.add(cell, cell_matrix);"]),
        *replace_umfpack(solve("system_matrix, local")),
        Refine('get_integer("Number of refinements")'), NO_PICTURES]),

    "40": Step("Laplace, adaptive Q2", "CG, BoomerAMG", [
        Replace("::solve() ... LA::MPI::PreconditionAMG", ".initialize(",
                [PRECONDITIONER, "preconditioner.initialize(system_matrix);"],
                keeps_until="solver.solve("),
        Compare("::solve() ... constraints.distribute(", "completely_distributed_solution"),
        Refine("n_cycles = 8"), NO_PICTURES], ranks=2),

    # The fluid's force on the solid couples two cells. The preconditioner does without that term.
    "46": Step("Stokes and elasticity, hp", "UMFPACK", [
        Declare(CONSTRAINTS, [LOCAL]),
        Add(ASSEMBLY, ["local.clear();"]),
        Add(DISTRIBUTE, ["local.add(cell, local_matrix);"]),
        *replace_umfpack([PRECONDITIONER, "preconditioner.initialize(local);",
                          "SolverControl control(1000, 1e-10 * system_rhs.l2_norm());",
                          "SolverFGMRES<Vector<double>>(control).solve(system_matrix, solution, "
                          "system_rhs, preconditioner);"]),
        Refine("refinement_cycle < 10"), NO_PICTURES]),

    "46-matrix": Step("the same, without cell matrices", "UMFPACK", [
        *replace_umfpack(solve("system_matrix, {{}, dealdd::describe_dofs(dof_handler)}")),
        Refine("refinement_cycle < 10"), NO_PICTURES], is_variant=True),

    # A plate takes no energy to lift or to tilt, so its near-null vectors are x, y and 1.
    "47": Step("biharmonic, interior penalty Q2", "UMFPACK", [
        *replace_umfpack([
            "dealdd::ProblemData plate = dealdd::describe_dofs(dof_handler);",
            "plate.near_null_space.assign(3, std::vector<double>(solution.size(), 1.));",
            "for (std::size_t k = 0; k < plate.coordinates.size(); ++k)",
            "  plate.near_null_space[k % 2][k / 2] = plate.coordinates[k];",
            *solve("system_matrix, {{}, plate}")]),
        Refine("n_cycles = 4"), NO_PICTURES]),

    "47-matrix": Step("the same, from the matrix alone", "UMFPACK", [
        *replace_umfpack(solve("system_matrix")), Refine("n_cycles = 4"), NO_PICTURES],
        is_variant=True),

    # Its ChunkSparseMatrix is not needed, and the copier has to know the cell.
    "51": Step("convection-diffusion, HDG", "BiCGStab", [
        Declare(CONSTRAINTS, [LOCAL]),
        Declare("::PerTaskData { ... cell_vector",
                ["typename DoFHandler<dim>::active_cell_iterator cell;"]),
        Add("::setup_system() {", ["local.clear();"]),
        Add("get_dof_indices(task_data", ["task_data.cell = cell;"]),
        Add("::copy_local_to_global( ... {",
            ["if (!data.trace_reconstruct) local.add(data.cell, data.cell_matrix);"]),
        Replace("::solve() ... SolverControl", "std::cout",
                [PRECONDITIONER,
                 'preconditioner.initialize(local, {dealdd::Options().set("Tolerance", 1e-11), '
                 "{}});",
                 "AssertThrow(preconditioner.solve(solution, system_rhs).converged, "
                 "ExcInternalError());"]),
        Compare("::solve() ... constraints.distribute(", "solution"),
        Refine("cycle < 10"), NO_PICTURES]),

    "55": Step("Stokes, Q2-Q1", "MINRES, BoomerAMG on the blocks", [
        Declare(CONSTRAINTS, [LOCAL]),
        Add(ASSEMBLY, ["local.clear();"]),
        Add(DISTRIBUTE, ["local.add(cell, cell_matrix);"]),
        Hoist("::solve() ... LA::MPI::BlockVector distributed_solution",
              before="::solve() ... LA::MPI::PreconditionAMG prec_A"),
        Replace("::solve() ... LA::MPI::PreconditionAMG prec_A", "pcout",
                solve("system_matrix, local", "distributed_solution", "1e-10")),
        Compare("block(1).add(-mean_pressure", "distributed_solution.block(0)"),
        Compare("block(1).add(-mean_pressure", "distributed_solution.block(1)"),
        Refine("n_cycles = 5"), NO_PICTURES], ranks=2),

    # It assembles the pressure's mass matrix for its preconditioner within the system matrix, and
    # takes it out again. Newton's steps are inexact, so only their limits are compared.
    "57": Step("Navier-Stokes, adaptive Q2-Q1", "FGMRES, UMFPACK on the velocity", [
        Declare("nonzero_constraints;",
                ["dealdd::SubassembledMatrix<dim> local{dof_handler, zero_constraints};"]),
        Add("::assemble( ... {", ["local.clear();"]),
        DropTerm("::assemble( ... phi_p[i] * phi_p[j]"),
        Add("::assemble( ... distribute_local_to_global(", ["local.add(cell, local_matrix);"]),
        Replace("::assemble( ... pressure_mass_matrix.reinit", "(1, 1) = 0", [], is_solve=False),
        Replace("::solve( ... SolverControl", "std::cout",
                solve("system_matrix, local", "newton_update", "1e-4")),
        Compare("process_solution(refinement_n); } }", "present_solution.block(0)"),
        Compare("process_solution(refinement_n); } }", "present_solution.block(1)", True),
        ForBoth("flow.run(4", "flow.run(0"), Refine("flow.run(0"),
        NO_PICTURES, Skip("process_solution")]),

    # Its source is an eigenvector of the matrix, so on any mesh CG is done at once.
    "61": Step("Darcy, weak Galerkin", "CG", WEAK_GALERKIN, most_refinements=3),

    "61-source": Step("the same, with the source 1", "CG", [
        *WEAK_GALERKIN, ForBoth("RightHandSide<dim>::value( ... return", "return 1;", last=";")],
        is_variant=True),

    # Of its 400 frequencies, the first and the last stay.
    "62": Step("elastic waves, complex Q1", "MUMPS", [
        Declare("AffineConstraints<std::complex<double>> constraints", [LOCAL]),
        Add(ASSEMBLY, ["local.clear();"]),
        Add(DISTRIBUTE, ["local.add(cell, cell_matrix);"]),
        Replace("::solve() ... SolverControl", "pcout",
                solve("system_matrix, local", "completely_distributed_solution")),
        Compare("::solve() ... constraints.distribute(", "completely_distributed_solution"),
        *WITHOUT_PETSC, ForBoth('"nb_frequency_points", 400', '"nb_frequency_points", 2'),
        Refine('"grid_level", 1'), Skip("store_frequency_step_data"), NO_PICTURES]),

    # As shipped it is far larger than needed, so the search starts with fewer cycles.
    "74": Step("Laplace, adaptive DG Q3", "UMFPACK", [
        *replace_umfpack(solve("system_matrix")),
        ForBoth("6 : 20", "6 : 8"), Refine("6 : 8"), NO_PICTURES]),

    "81": Step("Maxwell, lowest Nedelec", "UMFPACK", [
        Declare(CONSTRAINTS, [LOCAL]),
        Add(DISTRIBUTE, ["local.add(cell, cell_matrix);"]),
        *replace_umfpack(solve("system_matrix, local")),
        Refine("refine_global(refinements"), NO_PICTURES]),
}
