//! A request that names its reply.

use crate::Request;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Each area has one for each of its requests, in its `ask` module.
pub trait Question {
    type Reply: Serialize + DeserializeOwned;

    fn into_request(self) -> Request;
}

/// Declares the requests of an area once: as the enum that travels, and as a [`Question`] for each variant.
macro_rules! requests {
    ($enum:ident in $area:ident {$(
        $(#[$about:meta])*
        $name:ident
        $({ $($(#[$rule:meta])* $field:ident: $type:ty),* $(,)? })?
        $(($only:ident: $only_type:ty))?
        -> $reply:ty,
    )*}) => {
        #[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum $enum {$(
            $(#[$about])*
            $name $({ $($(#[$rule])* $field: $type),* })? $(($only_type))?,
        )*}

        pub mod ask {
            #[allow(unused_imports)]
            use super::*;
            $(
                $(#[$about])*
                #[derive(Clone, Debug)]
                pub struct $name { $($(pub $field: $type,)*)? $(pub $only: $only_type)? }
            )*
        }

        $(impl $crate::Question for ask::$name {
            type Reply = $reply;

            // Only some areas are boxed.
            #[allow(clippy::useless_conversion)]
            fn into_request(self) -> $crate::Request {
                $crate::Request::$area($enum::$name $({ $($field: self.$field),* })? $((self.$only))?.into())
            }
        })*
    };
}

pub(crate) use requests;
