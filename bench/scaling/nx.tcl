namespace import ::nx::Object ::nx::Class
set wording {
    METHOD {public method}
    MIXIN -object-mixins
    ADD_PROPERTY {Host property -accessor public [list p$i 1]}
    DROP_PROPERTY {Host delete property p$i}
    SUBCLASSES subclasses
    DEFINED methods
    UNDERSTOOD {lookup methods}
    SET {object variable}
    PROPERTIES {foreach property $properties {Host property $property}}
}
set listsSlots 1
