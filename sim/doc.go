// Package sim is the event engine. Contact sources, workloads and timers put events
// on a queue; strategies serve the requests among them, and collectors listen.
//
// An [Engine] says what to play, and a [Run] is one queue at work, as plug-ins see
// it. Users who cannot affect each other each have a small queue of their own, on
// any core. Caches that change, links and plug-ins that listen, take one queue for all.
//
// Events of one instant come in this order:
//
//  1. the ends of downloads, and under a dwell all that waiting requests do;
//  2. movement that takes effect at once: Appear, Turn, Enter and Handover, and the
//     Leave of a jump, or of a row in a table of contacts if its user stays present;
//  3. timers, replanning among them, in the order in which they were set;
//  4. waiting requests, oldest first, which look into the cells or reach their Deadline;
//  5. new requests, in the order in which they were scheduled;
//  6. movement that takes effect just after the instant: Leave and Vanish;
//  7. downloads that change their sender.
//
// Within 2 and 6, users go by number.
package sim
