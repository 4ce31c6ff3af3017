"""Output paths that are no ordinary file of one's own."""

import os
import shutil
import subprocess

from program import PROGRAM, ProgramTest

TABLE = "# vertex\ttriangles\n1\t1\n2\t1\n3\t1\n"


class Outputs(ProgramTest):
    def setUp(self):
        super().setUp()
        self.save("g", "1 2\n2 3\n3 1\n")

    def shell(self, script, *before, program=PROGRAM, **options):
        command = [*before, "bash", "-ec", script, program]
        return subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False, **options)

    def test_a_descriptor_is_written_through(self):
        (self.folder / "link").symlink_to("/dev/fd/3")
        for target in "/dev/stderr 2", "/dev/fd/3 3", "/proc/self/fd/7 7", "/dev/stdout 1", "link 3", "log 2":
            self.save("log", "old\n")
            result = self.shell(f'"$0" triangles g -o {target}>>log')
            self.assertEqual((result.returncode, self.load("log")), (0, "old\n" + TABLE), target)

    def test_a_descriptor_that_cannot_be_written_is_refused_before_the_work(self):
        self.save("log", "old\n")
        for redirection in "9<log", "9>&-":
            result = self.shell(f'"$0" triangles absent -o /dev/fd/9 {redirection}')
            self.assertEqual((result.returncode, self.load("log")), (1, "old\n"))
            self.assertIn("cannot write /dev/fd/9", result.stderr)

    def in_own_mounts(self, script):
        if self.shell("mount --bind g g", "unshare", "--mount").returncode != 0:
            self.skipTest("needs the right to mount in a namespace of its own")
        return self.shell(script, "unshare", "--mount")

    def test_a_bind_mounted_file_is_written(self):
        for old in "short", "long" * 100:
            self.save("real", old)
            self.save("out", "")
            result = self.in_own_mounts('mount --bind real out; "$0" triangles g -o out')
            self.assertEqual((result.returncode, self.load("real")), (0, TABLE), result.stderr)
            self.assertEqual(self.files(), ["g", "out", "real"])

    def test_a_bind_mounted_file_on_a_full_disk_stays_as_it_was(self):
        (self.folder / "disk").mkdir()
        self.save("out", "")
        result = self.in_own_mounts(
            "mount -t tmpfs -o size=16k none disk; echo old >disk/real; mount --bind disk/real out;"
            '"$0" generate rmat:12 -o out || cat out'
        )
        self.assertEqual(result.stdout, "old\n")
        self.assertIn("cannot write out: No space left", result.stderr)

    def test_anothers_file_in_a_sticky_folder_is_written(self):
        if os.geteuid() != 0:
            self.skipTest("needs root, to act as another user")
        self.save("out", "old")
        (self.folder / "out").chmod(0o666)
        self.folder.chmod(0o1777)
        program = shutil.copy(PROGRAM, self.folder / "program")
        result = self.shell('"$0" triangles g -o out', program=program, user=65534, group=65534)
        self.assertEqual((result.returncode, self.load("out")), (0, TABLE), result.stderr)
        self.assertEqual(self.files(), ["g", "out", "program"])
