//! How XOTcl 1.7's built-ins are declared, and what they say of a wrong call.

use super::notation::{signature_alone, wrong_arguments};
use crate::model::{Convention, Invocation, Receiver, Refusal};
use crate::tcl::{Code, Obj, text};

pub static CONVENTION: Convention = Convention {
    parse: |interp, declaration| {
        signature_alone(interp, &Obj::new(declaration)).expect("built-ins are declared correctly")
    },
    uses_current_object: false,
    refuse,
};

fn refuse(call: &Invocation, refusal: Refusal) -> Code {
    let (builtin, interp, sent) = (call.native.builtin, call.interp(), call.sent_name());
    match (refusal, builtin.usage) {
        (Refusal::NoReceiver, _) if builtin.receiver == Receiver::FirstWord => {
            let valid = text!["valid arguments obj ", builtin.signature];
            interp.wrong_args(text!["wrong # args for method '", sent, "': ", valid])
        }
        (Refusal::NoReceiver, _) => {
            let advice = "' is a method: use it through ::xotcl::alias or ::xotcl::dispatch";
            interp.fail("RECEIVER", text!["'", builtin.name, advice])
        }
        (Refusal::NotAClass, _) => {
            let why = text!["should be called on a class, but ", call.this().name(), " is not one"];
            interp.fail("RECEIVER", text!["method '", builtin.name, "' ", why])
        }
        (Refusal::Arguments(_), Some(usage)) => {
            let subject = call.receiver.filter(|_| builtin.receiver != Receiver::None);
            interp.usage(subject.map_or(sent, |subject| subject.name()), usage)
        }
        (Refusal::Arguments(_), None) => {
            wrong_arguments(interp, sent, &call.native.signature().params)
        }
    }
}
