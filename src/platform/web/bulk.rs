//! Messages between the window and its workers, as parts that are each quick to take in.
//!
//! A list that is marked `#[serde(with = "bulk")]` goes ahead of its message in slices, so that the
//! window answers the user between them, and finds out in good time if it has no room for the list.

#![allow(unsafe_code, reason = "a function is named by its address")]

use std::any::Any;
use std::cell::RefCell;
use std::collections::VecDeque;

use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

const SLICE: usize = 1 << 15;

type Lists = VecDeque<Box<dyn Any>>;
type Append = fn(&mut Lists, Option<usize>, &[u8]) -> Option<()>;
type Post = Box<dyn Fn(&[u8])>;

#[derive(Serialize, Deserialize)]
enum Head {
    /// The address of an `Append`, and for a list's first slice its whole length.
    Slice {
        append: usize,
        length: Option<usize>,
    },
    Message,
}

thread_local! {
    /// Where the message that is being written goes, and the lists of the one that is being read.
    static POST: RefCell<Option<Post>> = const { RefCell::new(None) };
    static AHEAD: RefCell<Lists> = const { RefCell::new(VecDeque::new()) };
}

fn post(head: Head, body: &(impl Serialize + ?Sized)) {
    let part = postcard::to_stdvec(&(head, body)).expect("every message has a known length");
    POST.with_borrow(|post| post.iter().for_each(|post| post(&part)));
}

pub(super) fn write(message: &impl Serialize, to: impl Fn(&[u8]) + 'static) {
    POST.set(Some(Box::new(to)));
    post(Head::Message, message);
    POST.set(None);
}

pub fn serialize<T, S>(items: &[T], serializer: S) -> Result<S::Ok, S::Error>
where
    T: Serialize + DeserializeOwned + 'static,
    S: Serializer,
{
    if items.len() <= SLICE {
        return serializer.serialize_some(items);
    }
    let append: Append = append::<T>;
    for (index, slice) in items.chunks(SLICE).enumerate() {
        post(Head::Slice { append: append as usize, length: (index == 0).then_some(items.len()) }, slice);
    }
    serializer.serialize_none()
}

fn append<T: DeserializeOwned + 'static>(lists: &mut Lists, length: Option<usize>, slice: &[u8]) -> Option<()> {
    if let Some(length) = length {
        let mut list: Vec<T> = Vec::new();
        list.try_reserve_exact(length).ok()?;
        // What is left must do for drawing it.
        Vec::<u8>::new().try_reserve_exact(length * size_of::<T>()).ok()?;
        lists.push_back(Box::new(list));
    }
    lists.back_mut()?.downcast_mut::<Vec<T>>()?.extend(postcard::from_bytes::<Vec<T>>(slice).ok()?);
    Some(())
}

pub fn deserialize<'de, T: Deserialize<'de> + 'static, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Vec<T>, D::Error> {
    let sent_ahead = || Some(*AHEAD.with_borrow_mut(VecDeque::pop_front)?.downcast::<Vec<T>>().ok()?);
    Option::deserialize(deserializer)?.or_else(sent_ahead).ok_or_else(|| Error::custom("a list is missing"))
}

/// The parts of one sender's next message that have come so far.
#[derive(Default)]
pub(super) struct Inbox(Lists);

pub(super) struct NoRoom;

impl Inbox {
    /// Returns the message once this part completes it.
    pub fn take<T: DeserializeOwned>(&mut self, part: &[u8]) -> Result<Option<T>, NoRoom> {
        match postcard::take_from_bytes(part).expect("this program wrote it") {
            (Head::Slice { append, length }, slice) => {
                // SAFETY: `serialize` took the address from an `Append`, in another instance of this very module.
                let append = unsafe { std::mem::transmute::<usize, Append>(append) };
                append(&mut self.0, length, slice).map(|()| None).ok_or(NoRoom)
            }
            (Head::Message, body) => {
                AHEAD.set(std::mem::take(&mut self.0));
                Ok(Some(postcard::from_bytes(body).expect("this program wrote it")))
            }
        }
    }
}
