//! Lists such as `a, b, 7 others or c`.

use core::fmt::{self, Display};

/// Shows each member of a list to a visitor.
pub(super) type Members<'a> = dyn Fn(&mut dyn FnMut(&dyn Display)) + 'a;

pub(super) fn count(members: &Members<'_>) -> usize {
    let mut count = 0;
    members(&mut |_| count += 1);
    count
}

/// Writes the first `room` of some members, the number of the others, and then all of `last`.
pub(super) fn write_list(
    f: &mut fmt::Formatter<'_>,
    members: &Members<'_>,
    room: usize,
    last: &[Option<&str>],
) -> fmt::Result {
    let count = count(members);
    let listed = if count > room + 1 { room } else { count };
    let total = listed + usize::from(listed < count) + last.iter().flatten().count();
    if total == 0 {
        return f.write_str("nothing");
    }
    let mut written = 0;
    let mut result = Ok(());
    let mut write = |item: &dyn Display| {
        written += 1;
        result = result.and_then(|()| match written {
            1 => write!(f, "{item}"),
            _ if written == total => write!(f, " or {item}"),
            _ => write!(f, ", {item}"),
        });
    };
    let mut seen = 0;
    members(&mut |member| {
        seen += 1;
        if seen <= listed {
            write(member);
        }
    });
    if listed < count {
        write(&format_args!("{} others", count - listed));
    }
    last.iter().flatten().for_each(|item| write(item));
    result
}
