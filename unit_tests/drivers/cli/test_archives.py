"""Compressed files and archives, as Python's own modules write them."""

import bz2
import gzip
import io
import lzma
import resource
import tarfile
import zipfile

from program import ProgramTest, limited

TRIANGLE = b"1 2\n2 3\n1 3\n"
MARKET = b"%%MatrixMarket matrix coordinate pattern symmetric\n4 4 3\n2 1\n3 1\n3 2\n"


def zstd(content, repeats=0):
    """A frame of one raw block, after so many blocks of 128 KiB of line ends."""
    blocks = (2**17 << 3 | 2).to_bytes(3, "little") + b"\n"
    return b"\x28\xb5\x2f\xfd\x00\x58" + blocks * repeats + (len(content) << 3 | 1).to_bytes(3, "little") + content


def tarred(members):
    archive = io.BytesIO()
    with tarfile.open(fileobj=archive, mode="w") as tar:
        for name, content in members.items():
            info = tarfile.TarInfo(name)
            info.size = len(content)
            tar.addfile(info, io.BytesIO(content))
    return archive.getvalue()


def zipped(members):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return archive.getvalue()


PACKERS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lzma.compress,
    "zstd": zstd,
    "zip": lambda content: zipped({"Größe/g": content, "README": b"words"}),
    "tar": lambda content: tarred({"Größe/g": content}),
}


class Archives(ProgramTest):
    def triangles(self, content, *flags):
        summary = self.summary("triangles", self.save("g", content), *flags)
        return summary["vertices"], summary["triangles"]

    def test_any_packing_within_any_other_is_read(self):
        for outer in PACKERS.values():
            with open(self.folder / self.save("piped", outer(TRIANGLE))) as piped:
                self.assertEqual(self.summary("triangles", "-", stdin=piped)["triangles"], 1)
            for inner in PACKERS.values():
                self.assertEqual(self.triangles(outer(inner(TRIANGLE))), (3, 1))
        self.assertEqual(self.files(), ["g", "piped"])

    def test_joined_streams_are_one_file(self):
        for name in "gzip", "bzip2", "xz", "zstd":
            self.assertEqual(self.triangles(PACKERS[name](TRIANGLE[:6]) + PACKERS[name](TRIANGLE[6:])), (3, 1), name)

    def test_the_graph_is_found_among_other_members(self):
        collection = gzip.compress(tarred({"k/k_coord.mtx": b"x", "k/k.mtx": MARKET, "k/k_nodename.txt": b"y"}))
        self.assertEqual(self.triangles(collection), (4, 1))
        self.assertEqual(self.summary("multiply", "g", "g", "g", "-o", "c")["entries"], 6)
        self.assertEqual(self.triangles(tarred({"k/meta.k": b"x", "k/out.k": TRIANGLE, "k/README.k": b"y"})), (3, 1))
        self.assertEqual(self.triangles(zipped({"__MACOSX/._g": b"x", "g": TRIANGLE, "readme.html": b"y"})), (3, 1))

    def test_several_graphs_need_a_choice(self):
        both = zipped({"a/one.txt": TRIANGLE, "a/two.mtx": MARKET})
        self.assert_fails(1, ["a/one.txt", "a/two.mtx", "--member"], "triangles", self.save("g", both))
        self.assert_fails(1, ["no member 'three'", "a/one.txt"], "triangles", "g", "--member", "three")
        self.assertEqual(self.triangles(both, "--member", "a/one.txt"), (3, 1))
        self.assertEqual(self.triangles(tarred({"inner.zip": both}), "--member", "two.mtx"), (4, 1))
        self.assert_fails(1, ["no member 'x'"], "triangles", self.save("g", TRIANGLE), "--member", "x")
        self.assert_fails(1, ["Excel"], "triangles", self.save("g", zipped({"[Content_Types].xml": b"", "xl/a": b""})))
        self.assert_fails(1, ["g: m: line 2"], "triangles", self.save("g", zipped({"m": b"1 2\n3\n"})), "--member", "m")

    def test_what_is_cut_short_or_damaged_is_no_smaller_graph(self):
        text = "".join(f"{v} {v * v % 1009}\n" for v in range(3000)).encode()
        for name, pack in PACKERS.items():
            whole = pack(text)
            spoiled = [whole[: len(whole) // 2]]
            if name != "tar":
                spoiled.append(whole[:-3] if name != "zip" else whole[:-30])
            if name not in ("tar", "zstd"):
                middle = len(whole) // 2
                spoiled.append(whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1 :])
            for content in spoiled:
                result = self.run_program("triangles", self.save("g", content))
                self.assertEqual((result.returncode, result.stdout), (1, ""), name)
                self.assertRegex(result.stderr, f"the {name} data .*(cut short|damaged)")

    def test_a_later_stream_with_a_bad_start_is_no_end(self):
        for name in "gzip", "bzip2", "xz", "zstd":
            first, second = PACKERS[name](TRIANGLE), PACKERS[name](b"3 4\n")
            for rest in *(second[:size] for size in range(1, 13)), b"?" + second[1:], second[:1] + b"?" + second[2:]:
                self.assert_fails(1, [f"the {name} data"], "triangles", self.save("g", first + rest))

    def test_a_long_zstd_window_is_not_called_damage(self):
        frame = zstd(TRIANGLE)
        self.assert_fails(1, ["--long=31"], "triangles", self.save("g", frame[:5] + bytes([21 << 3]) + frame[6:]))

    def test_many_empty_members_are_passed_over(self):
        content = gzip.compress(gzip.compress(b"") * 100000 + gzip.compress(TRIANGLE))
        summary = self.summary("triangles", self.save("g", content), "--threads", 1)
        self.assertEqual(summary["triangles"], 1)

    def test_limits_refuse_under_a_memory_cap(self):
        lines = b"1 2\n" * 2**22
        nested = TRIANGLE
        for _ in range(5):
            nested = lzma.compress(nested)
        cases = [
            ("--max-expanded-bytes", bz2.compress(b"\n" * 2**24) * 1000),
            ("--max-expanded-bytes", lzma.compress(lines, preset=0) * 1000),
            ("--max-expanded-bytes", zstd(TRIANGLE, 100000)),
            ("--max-expanded-bytes", zipped({"g": lines * 8})),
            ("--max-expanded-bytes", gzip.compress(gzip.compress(lines) * 1000)),
            ("nested more than 4", nested),
            ("more than 10000 members", zipped({str(n): b"" for n in range(10001)})),
            ("promises 2000000000 vertices", b"2000000000 3\n2 3 4\n1\n1 3\n1\n"),
            ("--max-dimension", b"p edge 2000000000 1\ne 1 2\n"),
        ]
        capped = {"preexec_fn": limited(resource.RLIMIT_AS, 700 * 2**20)}
        for cause, content in cases:
            result = self.run_program("triangles", self.save("g", content), **capped)
            self.assertEqual(result.returncode, 1, cause)
            self.assertIn(cause, result.stderr)
        self.assertEqual(self.triangles(zstd(TRIANGLE, 600), "--max-expanded-bytes", 2**27), (3, 1))
