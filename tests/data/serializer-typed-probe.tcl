# Questions about the objects of serializer-typed-world.tcl, each with its answer. The result has a
# line for each that is wrong.
# tclint-disable command-args

set item ::shop::item
join [lmap {question answer} {
    {info exists ::constructed} 0
    {shop::Item stamp} {Item in items}
    {shop::Item currency get} EUR
    {shop::Item about name} {::shop::Item ::shop}
    {$item price} 290
    {$item doubled} 580
    {$item sub cheap} 1
    {$item wrap -ribbon 2} <plain12>
    {catch {$item strict 1.5}} 1
    {catch {$item wrap many}} 1
    {catch {$item cost set many}} 1
    {catch {$item weight heavy}} 1
    {$item weight 3} 3
    {$item tags add new} new
    {$item reveal} {hidden 3}
    {lmap kind {protected private} {lsort [shop::Item info methods -callprotection $kind]}}
        {{audit init inner} {hidden secret}}
    {nsf::method::property shop::Item old deprecated} 1
    {$item label long text} {{label long text} ::shop}
    {$item label short} short
    {$item put count 10; $item price} 645
    {$item greet} hello
    {${item}::part eval {set :name}} wheel
    {binary encode hex [encoding convertto utf-8 [$item put text]]}
        61207b205b625d20246320226422205c20e282ac0d0a2d652000205c0a1a
    {$item put {a name; [exit]}} 1
    {$item eval {list [set {:hours(boxing day)}] [array exists :empty]}} {closed 1}
    {[shop::Item new -count 2] price} 200
    {catch {shop::Item new -cost many}} 1
    {[shop::Item new] eval {set :stock 1; set :stock 2; set :changes}} 2
    {nx::isSlotContainer ::shop::Item::slot} 1
    {shop::savings deposit -note x 5} 17
    {shop::savings push a} a
    {shop::Account kind} account
    {shop::cents -round 5} {1 5}
    {shop::savings owner} ::shop
    {shop::savings owner me; set ::written} 1
    {catch {shop::savings rate high}} 1
    {[shop::Savings new -balance 1] deposit 1} 4
    {shop::Account info parameter} {{balance 10} owner}
} {
    catch {uplevel #0 $question} actual
    if {$actual eq $answer} continue
    string cat "$question gives \"$actual\", not \"$answer\""
}] \n
