set wording {
    METHOD instproc
    MIXIN -mixin
    ADD_PROPERTY {Host slots [list Attribute create p$i -default 1]}
    DROP_PROPERTY {Host::slot::p$i destroy}
    SUBCLASSES subclass
    DEFINED instprocs
    UNDERSTOOD methods
    SET set
    PROPERTIES {Host parameter $properties}
}

# XOTcl 1.x has no pattern for slots.
set listsSlots [package vsatisfies [package provide XOTcl] 2]
