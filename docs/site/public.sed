# Takes out of a header what a caller never writes: the namespaces of the vector paths, and the overloads' conditions.
s/^inline namespace MSPGEMM_IMPL_.*//
s/^\}  \/\/ namespace MSPGEMM_IMPL_.*//
:join
/,$/ {
  N
  b join
}
s/,\s*impl::If[A-Za-z]+<[A-Za-z]+> = 0//g
s/impl:://g
