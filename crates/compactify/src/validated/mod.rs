//! Rigorous enclosures of solutions.
