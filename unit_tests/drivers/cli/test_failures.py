"""Wrong usage, bad input, full disks and interrupts."""

import gzip
import os
import pty
import resource
import signal
import subprocess
import time

from program import PROGRAM, ProgramTest, limited


class Failures(ProgramTest):
    def test_wrong_usage_is_status_2(self):
        for arguments in (
            [],
            ["count"],
            ["triangles"],
            ["triangles", "g", "--algorithm", "best"],
            ["triangles", "g", "--threads", "0"],
            ["ktruss", "g", "-k", "1"],
            ["ktruss", "g", "-k", "3", "--max"],
            ["ktruss", "g", "-k", "3", "--all"],
            ["ktruss", "g", "--max", "--all"],
            ["betweenness", "g", "--sources", "-4"],
            ["betweenness", "g", "--sources", "2", "--source-ids", "1"],
            ["multiply", "m", "a", "b"],
        ):
            self.assert_fails(2, ["--help"], *arguments)
        self.assertIn("betweenness", self.run_program("--help").stdout)
        self.assertRegex(self.run_program("--version").stdout, r"^mspgemm \d+\.\d+\.\d+")

    def test_bad_input_names_the_file_the_line_and_the_cause(self):
        self.save("out", "old")
        self.assert_fails(1, ["g: line 2", "'x'"], "triangles", self.save("g", "1 2\n2 x\n"), "--json", "-o", "out")
        self.assert_fails(1, ["absent", "No such file"], "triangles", "absent")
        self.assert_fails(1, ["no vertex 9"], "betweenness", self.save("g", "1 2\n"), "--source-ids", "9")
        self.assertEqual((self.files(), self.load("out")), (["g", "out"], "old"))

    def test_a_bad_output_path_is_reported_before_the_input_is_read(self):
        self.assert_fails(1, ["cannot write absent/out"], "triangles", self.save("g", "1 x\n"), "-o", "absent/out")
        self.assert_fails(1, ["it is the input"], "ktruss", "g", "-o", "./g")

    def test_a_full_disk_spoils_nothing(self):
        self.save("out", "old")
        self.assert_fails(
            1,
            ["cannot write out"],
            "generate",
            "rmat:12",
            "-o",
            "out",
            preexec_fn=limited(resource.RLIMIT_FSIZE, 10000),
        )
        self.assertEqual((self.files(), self.load("out")), (["out"], "old"))

    def test_claims_and_bombs_are_refused_under_a_memory_cap(self):
        banner = "%%MatrixMarket matrix coordinate pattern general\n"
        cases = {
            "--max-dimension": banner + "2000000000 2000000000 1\n1 1\n",
            "promises 4000000000000": banner + "5 5 4000000000000\n1 1\n",
            "--max-expanded-bytes": gzip.compress(b"1 2\n" * 2**20) * 2000,
        }
        capped = {"preexec_fn": limited(resource.RLIMIT_AS, 700 * 2**20)}
        for cause, content in cases.items():
            self.assert_fails(1, [cause], "triangles", self.save("g", content), **capped)
        summary = self.summary("triangles", self.save("g", "1 999999999\n999999999 500000000\n"), **capped)
        self.assertEqual(summary["vertices"], 3)
        self.assert_fails(1, ["memory"], "triangles", "rmat:24", **capped)

    def test_a_signal_while_writing_spoils_nothing(self):
        def as_at_login():
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            for own in signals:
                signal.signal(own, signal.SIG_DFL)

        self.save("out.gz", "old")
        signals = signal.SIGINT, signal.SIGTERM, signal.SIGXCPU, signal.SIGUSR1, signal.SIGUSR2, signal.SIGALRM
        for sent in signals:
            command = [PROGRAM, "generate", "rmat:18", "-o", "out.gz"]
            with subprocess.Popen(command, cwd=self.folder, preexec_fn=as_at_login, stderr=subprocess.PIPE) as process:
                while process.poll() is None and not self.is_writing():
                    time.sleep(0.01)
                process.send_signal(sent)
            self.assertEqual(process.returncode, -sent)
            self.assertEqual((self.files(), self.load("out.gz")), (["out.gz"], "old"))

    def is_writing(self):
        try:
            return any(path.stat().st_size > 100 for path in self.folder.iterdir())
        except FileNotFoundError:
            return False

    def test_a_long_run_shows_progress_on_a_terminal(self):
        screen, terminal = pty.openpty()
        with subprocess.Popen([PROGRAM, "betweenness", "er:19:8"], stderr=terminal) as process:
            os.close(terminal)
            shown = b""
            while b"%" not in shown:
                shown += os.read(screen, 1000)
            process.terminate()
        os.close(screen)
        self.assertRegex(shown.decode(), r"computing, \d+%")
