"""Thread counts and memory limits that the environment sets."""

import json
import os
import resource

from program import ProgramTest, limited

TRIANGLES = ["triangles", "mesh:12"]
# Each of the 11^3 cubes has 56 triangles, and each of the 3 * 10 * 11^2 inner faces shares 4.
COUNT = 56 * 11**3 - 4 * 3 * 10 * 11**2


class Environment(ProgramTest):
    def test_more_threads_than_can_start_give_a_warning_and_the_real_count(self):
        is_serial = self.summary("info")["backend"] == "Serial"
        cases = [
            (["--threads", 768], {}, 512),
            ([], {"KOKKOS_NUM_THREADS": "768"}, 512),
            (["--threads", 4], {"OMP_THREAD_LIMIT": "3"}, 3),
            (["--threads", 4], {"OMP_MAX_ACTIVE_LEVELS": "0"}, 1),
        ]
        for arguments, variables, threads in cases + ([] if is_serial else [([], {"OMP_NUM_THREADS": "768"}, 512)]):
            result = self.run_program(*TRIANGLES, *arguments, "--json", env=os.environ | variables)
            summary = json.loads(result.stdout)
            self.assertEqual((summary["triangles"], summary["threads"]), (COUNT, 1 if is_serial else threads))
            self.assertRegex(result.stderr, rf"warning: \d+ threads were asked for.* runs {summary['threads']}\n")

    def test_openmp_may_be_dynamic(self):
        threads = 4 * os.cpu_count()
        dynamic = os.environ | {"OMP_DYNAMIC": "true", "OMP_NUM_THREADS": str(threads)}
        for arguments in [], ["--threads", threads]:
            summary = self.summary(*TRIANGLES, "--team-size", 2, *arguments, env=dynamic)
            self.assertEqual(summary["triangles"], COUNT)

    def budget(self, **options):
        return self.summary("betweenness", "rmat:6", **options)["report"]["budget_bytes"]

    def test_budgets_follow_a_cap_on_the_address_space(self):
        for kind in resource.RLIMIT_AS, resource.RLIMIT_DATA:
            self.assertEqual(self.budget(preexec_fn=limited(kind, 2**30)), 2**28)

    def test_budgets_follow_the_ranks_on_the_node(self):
        whole = self.budget()
        for name, value in ("OMPI_COMM_WORLD_LOCAL_SIZE", "8"), ("SLURM_STEP_TASKS_PER_NODE", "8(x2),7"):
            self.assertAlmostEqual(self.budget(env=os.environ | {name: value}), whole / 8, delta=8)
