# Takes out of a header what a caller never writes: the namespaces of the vector paths, and the overloads' conditions.
s/^inline namespace MSPGEMM_IMPL_.*//
s/^\}  \/\/ namespace MSPGEMM_IMPL_.*//
s/impl::If[A-Za-z]+<[A-Za-z]+> = 0/CONDITION/g
/,$/ {
  N
  s/impl::If[A-Za-z]+<[A-Za-z]+> = 0/CONDITION/g
}
s/,\s*CONDITION//g
s/impl:://g
