//! What differs between the languages that share the core. An object system's rules are fixed
//! when it is created.

use super::Object;

/// Which call is meant by code that runs under `uplevel`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FrameRule {
    /// `next`, and what `self` tells of the message and its sender, belong to the innermost call.
    /// Only `my` and the receiver follow `uplevel`, and only up to the next plain proc.
    Innermost,
    /// Everything belongs to the nearest call whose frame is in view.
    InView,
}

#[derive(Clone, Copy)]
pub struct Rules {
    pub frames: FrameRule,
}

impl Rules {
    /// XOTcl 1.6's.
    pub const CLASSIC: Rules = Rules { frames: FrameRule::Innermost };
    /// Those of the systems that programs create, as in XOTcl 2.
    pub const DIALECT: Rules = Rules { frames: FrameRule::InView };
}

impl Object {
    pub fn frame_rule(&self) -> FrameRule {
        self.class.peek(|class| class.as_class().system.rules.frames).unwrap_or(FrameRule::InView)
    }
}
