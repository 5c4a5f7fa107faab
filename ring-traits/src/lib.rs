//! Coefficient rings with ideal membership and syzygies.
