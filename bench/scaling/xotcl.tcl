set wording {
    METHOD instproc
    MIXIN -mixin
    ADD_PROPERTY {Host slots [list Attribute create p$i -default 1]}
    DROP_PROPERTY {Host::slot::p$i destroy}
}
