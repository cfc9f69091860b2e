//! Index types for the three kinds of variable in a system.
//!
//! A polynomial numbers its variables in one range. Only [`System`](crate::System) knows where each
//! kind starts in that range, and it converts in both directions.

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(usize);

        impl $name {
            /// The one at this position, counted from zero.
            pub const fn new(position: usize) -> Self {
                Self(position)
            }

            /// Its position among those of its own kind.
            pub const fn position(self) -> usize {
                self.0
            }
        }
    };
}

index_type! {
    /// One of a model's [`states`](crate::Model::states).
    StateIndex
}

index_type! {
    /// One of a model's swept parameters, which are its [`axes`](crate::Model::axes).
    ParameterIndex
}

index_type! {
    /// One of a model's [`symbols`](crate::Model::symbols).
    SymbolIndex
}

/// What a variable of a system's polynomials stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Variable {
    /// A state.
    State(StateIndex),
    /// A swept parameter.
    Parameter(ParameterIndex),
    /// A fixed quantity with no exact value.
    Symbol(SymbolIndex),
}
