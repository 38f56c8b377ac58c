# How the cost of one operation grows with the number of things of its kind.
# Each row is measured at two sizes, ten times apart, and printed as "NAME SIZE".

set small [scaled 10000]

# Each entry: what to prepare, how to create the i-th thing, and how to destroy it.
set kinds {
    instances  {{Class create Host} {Host create thing$i} {thing$i destroy}}
    children   {{Object create Host} {Object create Host::thing$i} {Host::thing$i destroy}}
    subclasses {{Class create Host} {Class create thing$i -superclass Host} {thing$i destroy}}
    mixin_users {{Class create Host} {Object create thing$i -mixin Host} {thing$i destroy}}
    methods {
        {Class create Host; Host create user}
        {Host instproc method$i {} {return 1}; user method$i}
        {Host instproc method$i {} {}}
    }
}

dict for {kind steps} $kinds {
    lassign $steps prepare create destroy
    foreach {size count} [list small $small large [expr {10 * $small}]] {
        eval $prepare
        row [list ${kind}_create $size] [repeat $count $create]
        row [list ${kind}_destroy $size] [repeat $count $destroy]
        Host destroy
    }
}

# A tower of diamonds has 2^height paths from its foot to its top.
foreach {size height} {small 3 large 30} {
    set rounds [expr {[scaled 1000] / $height + 1}]
    set perTower [repeat $rounds [string map [list HEIGHT $height] {
        Class create Join0 -instproc top {} {return 1}
        for {set level 1} {$level <= HEIGHT} {incr level} {
            Class create Left$level -superclass Join[expr {$level - 1}]
            Class create Right$level -superclass Join[expr {$level - 1}]
            Class create Join$level -superclass [list Left$level Right$level]
        }
        verify {[JoinHEIGHT create foot] top} 1
        foot destroy
        for {set level HEIGHT} {$level > 0} {incr level -1} {
            foreach side {Join Left Right} {$side$level destroy}
        }
        Join0 destroy
    }]]
    row [list diamonds $size] [expr {$perTower / $height}]
}
