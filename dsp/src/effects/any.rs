//! Turns the list of effects into one type that can be any of them, with no heap.

use stomprack_simd::{Kernel, Simd};

use crate::block::{Block, Span};
use crate::effect::{Effect, Lent};

/// One block of one effect, so that each is compiled apart for each vector width.
pub struct Process<'a, E>(pub &'a mut E, pub &'a mut Block, pub Span, pub Lent<'a>);

impl<E: Effect> Kernel for Process<'_, E> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        self.0.process::<S>(self.1, self.2, self.3);
    }
}

macro_rules! effects {
    ($($module:ident::$name:ident,)*) => {
        use stomprack_simd::Width;

        use crate::MAX_READOUTS;
        use crate::block::{Block, Span};
        use crate::effect::{Effect, Lent, Settings};

        /// Every effect, in the order that they are offered.
        pub static ALL: &[&EffectInfo] = &[$(&$module::$name::INFO),*];

        /// The effect whose type on the wire is `id`.
        #[inline]
        pub fn by_id(id: u8) -> Option<&'static EffectInfo> {
            static PLACES: [u8; 128] = {
                let (mut places, ids) = ([u8::MAX; 128], [$($module::$name::INFO.id),*]);
                let mut place = 0;
                while place < ids.len() {
                    places[ids[place] as usize] = place as u8;
                    place += 1;
                }
                places
            };
            ALL.get(usize::from(*PLACES.get(usize::from(id))?)).copied()
        }

        // A box would have to be made on the audio thread.
        #[allow(clippy::large_enum_variant)]
        pub(crate) enum AnyEffect {
            $($name($module::$name),)*
        }

        impl AnyEffect {
            pub fn new(info: &EffectInfo, settings: &Settings) -> Self {
                $(if info.id == $module::$name::INFO.id {
                    return Self::$name(Effect::new(settings));
                })*
                unreachable!("only this list makes an `EffectInfo`")
            }

            pub fn response(info: &EffectInfo, settings: &Settings, hertz: f32) -> Option<f32> {
                $(if info.id == $module::$name::INFO.id {
                    return $module::$name::response(settings, hertz);
                })*
                None
            }

            pub fn update(&mut self, settings: &Settings) {
                match self {
                    $(Self::$name(effect) => effect.update(settings),)*
                }
            }

            #[inline(always)]
            pub fn process<'a>(&'a mut self, width: Width, block: &'a mut Block, span: Span, lent: Lent<'a>) {
                match self {
                    $(Self::$name(effect) => width.run(any::Process(effect, block, span, lent)),)*
                }
            }

            pub fn longest_gap(&self) -> u32 {
                match self {
                    $(Self::$name(effect) => effect.longest_gap(),)*
                }
            }

            pub fn lag(&self) -> usize {
                match self {
                    $(Self::$name(effect) => effect.lag(),)*
                }
            }

            pub fn readouts(&self) -> [f32; MAX_READOUTS] {
                match self {
                    $(Self::$name(effect) => effect.readouts(),)*
                }
            }
        }
    };
}

pub(crate) use effects;
