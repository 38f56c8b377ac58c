::xotcl::serializer::restore 2 {
object ::rates ::xotcl::Object
  array empty {}
  arraydefault empty 0
  const limit 10\ \{
  set plain 1
  array table {vat 20}
  arraydefault table {no rate}
class ::Unit ::xotcl::Class
  superclass ::xotcl::Object
  namespace {} {}
  const base metre
}
