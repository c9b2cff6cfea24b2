//! `check` on real JSON, from RFC 8259 as it stands, beside the fastest JSON libraries.

use std::hint::black_box;

use serde::de::IgnoredAny;
use serde_json::Value;

use super::{Rfc8259, read};
use crate::documents;
use crate::measure::{Report, best_times, line, rounded, time};

const CHUNK: usize = 8 << 10;

fn streamed(text: &str) -> bool {
    let mut stream = Rfc8259::stream();
    text.as_bytes().chunks(CHUNK).all(|chunk| stream.feed(chunk).is_ok()) && stream.finish().is_ok()
}

fn jiter(text: &str) -> bool {
    let mut jiter = jiter::Jiter::new(text.as_bytes());
    jiter.next_skip().is_ok() && jiter.finish().is_ok()
}

/// It writes into its input, and so needs a copy. All its buffers are used again.
#[derive(Default)]
struct SimdJson {
    copy: Vec<u8>,
    buffers: simd_json::Buffers,
    tape: Option<simd_json::Tape<'static>>,
}

impl SimdJson {
    fn accepts(&mut self, text: &str) -> bool {
        text.as_bytes().clone_into(&mut self.copy);
        let mut tape = self.tape.take().unwrap_or_else(simd_json::Tape::null).reset();
        let is_valid = simd_json::fill_tape(&mut self.copy, &mut self.buffers, &mut tape).is_ok();
        self.tape = Some(tape.reset());
        is_valid
    }
}

pub fn documents(report: &mut Report) {
    let catalogue = read("speed/citm_catalog.json");
    let parsed: Value = serde_json::from_str(&catalogue).expect("it is JSON");
    let events = parsed["events"]
        .as_object()
        .expect("it has events")
        .values()
        .map(Value::to_string)
        .collect();
    let mut product = 1.0;
    let workloads = [
        ("`citm_catalog.json`", vec![catalogue]),
        ("`canada.json`", vec![read("speed/canada.json")]),
        ("the catalogue's events", events),
        ("messages of 3 kB", documents::messages(150)),
    ];
    for (work, texts) in &workloads {
        let all = |accepts: &mut dyn FnMut(&str) -> bool| {
            texts.iter().all(|text| accepts(black_box(text)))
        };
        let mut simd_json = SimdJson::default();
        let contenders: &mut [crate::measure::Contender<'_>] = &mut [
            ("kasami", &mut || all(&mut |text| Rfc8259::check(text).is_ok())),
            ("a stream", &mut || all(&mut streamed)),
            ("serde_json", &mut || all(&mut crate::peers::serde_json)),
            ("sonic-rs", &mut || all(&mut |text| sonic_rs::from_str::<IgnoredAny>(text).is_ok())),
            ("jiter", &mut || all(&mut jiter)),
            ("simd-json", &mut || all(&mut |text| simd_json.accepts(text))),
        ];
        let [ours, stream, peers @ ..] = &best_times(contenders)[..] else {
            unreachable!("there are six")
        };
        let names = contenders[2..].iter().map(|(name, _)| *name);
        report.row(work, *ours, &Vec::from_iter(names.zip(peers.iter().copied())), time);
        line(
            "the same, as a stream",
            &time(*stream),
            &format!("{}× `check`", rounded(ours / stream)),
        );
        product *= peers[0] / ours;
    }
    let mean = product.powf(1.0 / workloads.len() as f64);
    line("the geometric mean of `check`", "", &format!("{}× serde_json", rounded(mean)));
}
