//! Lists such as `a, b, 7 others or c`.

use core::fmt::{self, Display};

/// Writes the first `room` of some members, the number of the others, and then all of `last`.
pub(super) fn write_list(
    f: &mut fmt::Formatter<'_>,
    members: impl Iterator<Item = impl Display> + Clone,
    room: usize,
    last: impl Iterator<Item = &'static str> + Clone,
) -> fmt::Result {
    let count = members.clone().count();
    let listed = if count > room + 1 { room } else { count };
    let total = listed + usize::from(listed < count) + last.clone().count();
    if total == 0 {
        return f.write_str("nothing");
    }
    let mut written = 0;
    let mut write = |item: &dyn Display| {
        written += 1;
        match written {
            1 => write!(f, "{item}"),
            _ if written == total => write!(f, " or {item}"),
            _ => write!(f, ", {item}"),
        }
    };
    members.take(listed).try_for_each(|member| write(&member))?;
    if listed < count {
        write(&format_args!("{} others", count - listed))?;
    }
    last.into_iter().try_for_each(|item| write(&item))
}
