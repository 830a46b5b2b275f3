// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.
use crate::*;
const _: () = { fn has<'s>(a: &'s simd::Width) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { struct Own<T>(T); impl<Unknown, ItsOutput> simd::Kernel for Own<(Unknown, ItsOutput,)> {
    type Output = ItsOutput;
    fn run<S: simd::Simd>(self: Self) -> Self::Output { loop {} }
} };
const _: () = { struct Own<T>(T); impl<Unknown, ItsWide: simd::Lanes, ItsUpto8: simd::Lanes, ItsUpto4: simd::Lanes, ItsPair: simd::Stereo, ItsOne: simd::Lanes> simd::Simd for Own<(Unknown, ItsWide, ItsUpto8, ItsUpto4, ItsPair, ItsOne,)> {
    type Wide = ItsWide;
    type Upto8 = ItsUpto8;
    type Upto4 = ItsUpto4;
    type Pair = ItsPair;
    type One = ItsOne;
    const REGISTERS: usize = loop {};
    fn fma(_: f32, _: f32, _: f32) -> f32 { loop {} }
} };
const _: () = { struct Own<T>(T); impl<Unknown, ItsWide: simd::Lanes, ItsUpto8: simd::Lanes, ItsUpto4: simd::Lanes, ItsPair: simd::Stereo, ItsOne: simd::Lanes> simd::Simd for Own<(Unknown, ItsWide, ItsUpto8, ItsUpto4, ItsPair, ItsOne,)> {
    type Wide = ItsWide;
    type Upto8 = ItsUpto8;
    type Upto4 = ItsUpto4;
    type Pair = ItsPair;
    type One = ItsOne;
    const REGISTERS: usize = loop {};
} };
const _: () = { struct Own<T>(T); impl<Unknown> simd::Lanes for Own<(Unknown,)> where Self: Copy + std::ops::Add<Output = Self> + std::ops::Sub<Output = Self> + std::ops::Mul<Output = Self> + std::ops::Div<Output = Self> {
    const LEN: usize = loop {};
    fn splat(_: f32) -> Self { loop {} }
    fn load(_: &[f32]) -> Self { loop {} }
    fn store(self: Self, _: &mut [f32]) { loop {} }
    fn mul_add(self: Self, _: Self, _: Self) -> Self { loop {} }
    fn if_less(self: Self, _: Self, _: Self, _: Self) -> Self { loop {} }
    fn abs(self: Self) -> Self { loop {} }
    fn sqrt(self: Self) -> Self { loop {} }
    fn bits_to_exponent(self: Self) -> Self { loop {} }
    fn split(self: Self) -> (Self, Self) { loop {} }
    fn min(self: Self, _: Self) -> Self { loop {} }
    fn max(self: Self, _: Self) -> Self { loop {} }
    fn at_most(self: Self, _: Self) -> Self { loop {} }
    fn at_least(self: Self, _: Self) -> Self { loop {} }
    fn round(self: Self) -> Self { loop {} }
    fn exp2_whole(self: Self) -> Self { loop {} }
    fn exp2_parts(self: Self) -> (Self, Self) { loop {} }
    fn take<const N: usize>(_: &mut &[f32]) -> [Self; N] { loop {} }
    fn now(self: Self) -> Self { loop {} }
    fn first(self: Self) -> f32 { loop {} }
} };
const _: () = { struct Own<T>(T); impl<Unknown> simd::Lanes for Own<(Unknown,)> where Self: Copy + std::ops::Add<Output = Self> + std::ops::Sub<Output = Self> + std::ops::Mul<Output = Self> + std::ops::Div<Output = Self> {
    const LEN: usize = loop {};
    fn splat(_: f32) -> Self { loop {} }
    fn load(_: &[f32]) -> Self { loop {} }
    fn store(self: Self, _: &mut [f32]) { loop {} }
    fn mul_add(self: Self, _: Self, _: Self) -> Self { loop {} }
    fn if_less(self: Self, _: Self, _: Self, _: Self) -> Self { loop {} }
    fn abs(self: Self) -> Self { loop {} }
    fn sqrt(self: Self) -> Self { loop {} }
    fn bits_to_exponent(self: Self) -> Self { loop {} }
    fn split(self: Self) -> (Self, Self) { loop {} }
} };
const _: () = { struct Own<T>(T); impl<Unknown> simd::Stereo for Own<(Unknown,)> where Self: simd::Lanes {
    fn new(_: f32, _: f32) -> Self { loop {} }
    fn get(self: Self) -> (f32, f32) { loop {} }
} };
const _: usize = simd::MAX_LANES;
const fn Width_SCALAR() -> simd::Width { <simd::Width>::SCALAR }
fn Lanes_implies<This: simd::Lanes>(a: This) -> impl Sized + Copy + std::ops::Add<Output = This> + std::ops::Sub<Output = This> + std::ops::Mul<Output = This> + std::ops::Div<Output = This> { a }
fn Stereo_implies<This: simd::Stereo>(a: This) -> impl Sized + simd::Lanes { a }
fn Width_available() -> impl Iterator<Item = simd::Width> { <simd::Width>::available() }
fn Width_best() -> simd::Width { <simd::Width>::best() }
fn Width_name(a: simd::Width) -> &'static str { <simd::Width>::name(a) }
fn Width_run<K: simd::Kernel>(a: simd::Width, b: K) -> K::Output { <simd::Width>::run::<K>(a, b) }
