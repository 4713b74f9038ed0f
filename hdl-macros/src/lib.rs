//! The attributes and literals of `hdl-lang`.
