//! The operators on owned values, from those on references.

/// Given `+`, `-`, `*` and negation on references to a type, implements them on owned values too,
/// with `+=`, `-=` and `*=`. The brackets hold the generic parameters. With a zero and a one, it also
/// implements `Sum` and `Product`.
///
/// There is no `&a + b`. A second operator on references would end the coercion of their right-hand
/// sides, on which existing programs rely.
#[doc(hidden)]
#[macro_export]
macro_rules! owned_operators {
    ([$($generics:tt)*] $type:ty) => {
        $crate::owned_operators!(@binary [$($generics)*] $type, Add add AddAssign add_assign);
        $crate::owned_operators!(@binary [$($generics)*] $type, Sub sub SubAssign sub_assign);
        $crate::owned_operators!(@binary [$($generics)*] $type, Mul mul MulAssign mul_assign);

        impl<$($generics)*> std::ops::Neg for $type {
            type Output = Self;

            #[inline]
            fn neg(self) -> Self {
                -&self
            }
        }
    };
    ($type:ty, $zero:expr, $one:expr) => {
        $crate::owned_operators!([] $type);
        $crate::owned_operators!(@fold $type, Sum sum + $zero);
        $crate::owned_operators!(@fold $type, Product product * $one);
    };
    (@binary [$($generics:tt)*] $type:ty, $name:ident $method:ident $assign:ident $assigning:ident) => {
        impl<$($generics)*> std::ops::$name for $type {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                std::ops::$name::$method(&self, &other)
            }
        }

        impl<$($generics)*> std::ops::$name<&$type> for $type {
            type Output = Self;

            #[inline]
            fn $method(self, other: &Self) -> Self {
                std::ops::$name::$method(&self, other)
            }
        }

        impl<$($generics)*> std::ops::$assign for $type {
            #[inline]
            fn $assigning(&mut self, other: Self) {
                *self = std::ops::$name::$method(&*self, &other);
            }
        }

        impl<$($generics)*> std::ops::$assign<&$type> for $type {
            #[inline]
            fn $assigning(&mut self, other: &Self) {
                *self = std::ops::$name::$method(&*self, other);
            }
        }
    };
    (@fold $type:ty, $name:ident $method:ident $step:tt $start:expr) => {
        impl std::iter::$name for $type {
            fn $method<I: Iterator<Item = Self>>(values: I) -> Self {
                values.fold($start, |total: Self, value| total $step value)
            }
        }

        impl<'a> std::iter::$name<&'a $type> for $type {
            fn $method<I: Iterator<Item = &'a Self>>(values: I) -> Self {
                values.fold($start, |total: Self, value| total $step value)
            }
        }
    };
}
