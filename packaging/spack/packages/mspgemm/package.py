"""A Spack recipe. It has not been run."""

from pathlib import Path

from spack.package import CMakePackage, conflicts, depends_on, variant, version


class Mspgemm(CMakePackage):  # type: ignore[misc]
    """Masked sparse matrix products on Kokkos, and graph algorithms built on them."""

    # The checkout that holds this file. A copy of the recipe elsewhere needs the repository's address here.
    git = Path(__file__).resolve().parents[4].as_uri()

    version("main", branch="main")

    variant("programs", default=True, description="Build the mspgemm program")
    variant("tpetra", default=False, description="Build on Trilinos, with the distributed products")

    depends_on("c", type="build", when="+tpetra")
    depends_on("cxx", type="build")
    depends_on("cmake@3.21:", type="build")
    depends_on("hwloc@2.3:")
    depends_on("libarchive@3.4:")
    depends_on("zlib-api")
    depends_on("cli11", type="build", when="+programs")
    depends_on("nlohmann-json", type="build", when="+programs")
    depends_on("kokkos@3.4: +openmp", when="~tpetra")
    depends_on("kokkos-kernels@3.4:", when="~tpetra")
    depends_on("mpi", when="+tpetra")
    depends_on("trilinos@13.2: +mpi +tpetra", when="+tpetra")

    conflicts("platform=darwin", msg="mspgemm runs only on Linux")
    conflicts("platform=windows", msg="mspgemm runs only on Linux")

    def cmake_args(self) -> list[str]:
        return [
            self.define("MSPGEMM_KOKKOS", "installed"),
            self.define_from_variant("MSPGEMM_BUILD_PROGRAMS", "programs"),
            self.define_from_variant("MSPGEMM_TPETRA", "tpetra"),
        ]
