#!/usr/bin/env tclsh
# A lending library in NX.
#
# It has most of what the language can define, so that its page can be compared
# with the running program.
#
# @author the project

package require nx
package require nx::trait

namespace eval ::library {
    namespace path ::nx

    # Counts the instances of its classes.
    Class create Counted -superclass Class {
        :property {label none}
        :public method count {} -returns integer {llength [:info instances]}
    }

    # Gives a class a one-line description.
    Trait create Printable {
        :property {width:integer 72}
        # The object as text.
        :public method print {-upper:switch} {return [self]}
    }

    # Notes every loan.
    Class create Logged {
        :public method lend args {next}
    }

    ####################################################
    # Anything that can be lent.
    #
    # An item goes through these states:
    # - on the shelf, where anybody may
    #   take it
    # - lent, for fewer than <max> days & nights
    #
    # For example:
    #
    #     Item create atlas -title Atlas
    #     atlas lend -days 7 kim
    ####################################################
    Counted create Item -mixins Logged {
        # What the catalogue shows.
        :property title:required
        :property -accessor public {shelf:alnum A1}
        # Words to find it by.
        :property -incremental {keywords:0..n {}}
        :property -accessor public original:object,type=[current]
        :property -configurable false {worn:boolean false}
        :property -accessor protected {price:double 0.0}
        :property dropped
        :variable -accessor private history {}
        :variable loans 0
        :object property -accessor public {longest:integer 28}

        :require namespace
        :require trait Printable {print show}

        # Hands it to a reader.
        #
        # @param -days how long the reader may
        #     keep it
        # @param reader who takes it
        # @return the day on which it is due
        :public method lend {{-days:integer 14} reader:object} -checkalways -returns integer {return $days}

        :method check {} {
            #
            # Looks for damage.
            #
            return 1
        }
        :private method -debug forget {} {set :history {}}
        :public method -deprecated borrow reader {:lend $reader}
        :public method "loan count" {} {return ${:loans}}
        :public method "loan last date" {} {return 0}
        :public method "old way" {} {return}
        :public forward note -frame object ::lappend notes
        :alias length -returns integer ::llength
        :method audit args next
        :filters add audit

        # The items that have a keyword.
        :public object method find keyword {return}

        :delete property dropped
        :delete method old

        # Where new items wait.
        Object create [self]::inbox {:public object method size {} {return 0}}
        :create sample -title Sample
    }

    Class create Text -superclasses Item
    Class create Sound -superclasses Item
    Class create Fragile
    # A book that is read aloud.
    Class create AudioBook -superclasses {Text Sound} -object-mixins Logged
    AudioBook mixins add {Fragile -guard {${:worn}}}
    # How long it plays.
    AudioBook public method minutes {} -returns integer {return 90}
    AudioBook eval {:property {speed:double 1.0}}

    Object create desk {
        :object property {open:boolean true}
        :public object forward find ::library::Item find
        :contains {Object create stamp}
        :object mixins add Fragile
    }

    Class create Draft
    Draft destroy

    # The fine for some days.
    nsf::proc fine {days:integer {-rate 2}} {expr {$days * $rate}}
}
