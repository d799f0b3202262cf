//! What a plan is made for.

use crate::pattern::Pattern;
use support::span::Span;

/// What is wanted of a range.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Job {
    /// Whether the survivors are needed as ascending numbers, or only counted.
    pub ascending: bool,
    /// Whether slabs are taken from the top of the range.
    pub backwards: bool,
    /// The members of a tuplet, and its last offset; 1 and 0 for primes.
    pub members: usize,
    pub reach: u64,
    /// Whether the tuplet has several shapes, which only a wheel with 3, 5 and 7 tells apart.
    pub several_shapes: bool,
}

impl Job {
    pub const COUNT: Self =
        Self { ascending: false, backwards: false, members: 1, reach: 0, several_shapes: false };
    pub const ASCENDING: Self = Self { ascending: true, ..Self::COUNT };

    /// The same job for the first members of `pattern`, or for primes if there is none.
    pub fn for_pattern(self, pattern: Option<&Pattern>) -> Self {
        let Some(pattern) = pattern else { return self };
        let several_shapes = pattern.shapes().count() > 1;
        Self { members: pattern.member_count(), reach: pattern.reach(), several_shapes, ..self }
    }

    /// The `width` numbers of `span` that this job takes first.
    pub fn take(self, span: Span, width: u64) -> Span {
        if self.backwards { span.last(width) } else { span.first(width) }
    }

    /// The largest number that can be the smallest factor of a composite member.
    pub(super) fn root(self, span: Span) -> u64 {
        span.high.saturating_add(self.reach).isqrt()
    }
}
