//! Sets of classes, each stored once.

use kasami_runtime::layout::{ClassSetsDraft, SetId};

use crate::sets::{Class, IdSet, SetInterner};

pub(super) struct SetPool {
    known: SetInterner<u32, Class>,
    ids: Vec<SetId>,
    pub(super) draft: ClassSetsDraft,
}

impl SetPool {
    pub(super) fn new(end: Class) -> Self {
        SetPool { known: SetInterner::default(), ids: Vec::new(), draft: ClassSetsDraft::new(end) }
    }

    pub(super) fn add(&mut self, set: &IdSet<Class>) -> SetId {
        if set.count() == 1 {
            return self.draft.single(set.members()[0]);
        }
        let found = self.known.intern(set);
        if found.is_new {
            self.ids.push(self.draft.push(&set.members()));
        }
        self.ids[found.id as usize]
    }
}
