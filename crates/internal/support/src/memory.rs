//! Refusing large allocations before the system kills the process for them.
//!
//! Linux grants address space it cannot back, so a successful allocation proves nothing. The
//! request is first compared with what the machine, the process's control groups and its limits on
//! address space have left.

use crate::AtomicU64;
#[cfg(target_os = "linux")]
use std::{fs::File, io::Read};
use std::{path::Path, sync::atomic::Ordering::Relaxed};

/// The result would not fit in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not enough memory: the job needs about {}", in_units(*.needed))]
#[non_exhaustive]
pub struct OutOfMemory {
    /// The bytes asked for, or `u64::MAX` if they were more.
    pub needed: u64,
}

/// `bytes`, rounded up, in the least unit from MiB on that leaves at most four digits.
fn in_units(bytes: u64) -> String {
    let units = [("MiB", 20), ("GiB", 30), ("TiB", 40), ("PiB", 50)];
    let mut sizes = units.into_iter().map(|(unit, bits)| (bytes.div_ceil(1 << bits), unit));
    let (size, unit) =
        sizes.find(|&(size, _)| size < 10_000).unwrap_or((bytes.div_ceil(1 << 60), "EiB"));
    format!("{size} {unit}")
}

/// Below this, asking the system costs more than the allocation.
const WORTH_ASKING: u64 = 16 << 20;

/// Checks that `bytes` more would fit.
pub fn ensure(bytes: u64) -> Result<(), OutOfMemory> {
    if bytes > WORTH_ASKING && bytes > available() {
        Err(OutOfMemory { needed: bytes })
    } else {
        Ok(())
    }
}

/// The bytes of all the [`Claim`]s that exist.
static CLAIMED: AtomicU64 = AtomicU64::new(0);

/// The unwritten room of a growing list, which the system still counts as free.
///
/// While the claim exists, that room is left out of what is [`available`]. So the sieve that fills
/// the list does not size its buffers by the same bytes.
#[derive(Debug, Default)]
pub struct Claim(u64);

impl Claim {
    /// The least that a sieve takes beside its list, with its threads' stacks.
    const SIEVE_BYTES: u64 = 24 << 20;

    /// A claim on the `bytes` of a list that has its full length, and is not written yet.
    pub fn of(bytes: u64) -> Self {
        let mut claim = Self(0);
        claim.set(bytes);
        claim
    }

    /// Makes sure that `list` has room for `more` items, and claims all of its unwritten room.
    pub fn make_room<T>(&mut self, list: &mut Vec<T>, more: u64) -> Result<(), OutOfMemory> {
        let (len, capacity) = (list.len() as u64, list.capacity() as u64);
        let bytes = |items: u64| items.saturating_mul(size_of::<T>() as u64);
        if capacity - len < more {
            // Linux moves a large block without copying it, so only the added room must be free.
            let room = more.max(capacity / 8);
            let error = OutOfMemory { needed: bytes(len.saturating_add(room)) };
            self.set(0);
            let beside = if capacity == 0 { Self::SIEVE_BYTES } else { 0 };
            if error.needed > WORTH_ASKING && bytes(room).saturating_add(beside) > available() {
                return Err(error);
            }
            list.try_reserve_exact(usize::try_from(room).map_err(|_| error)?).map_err(|_| error)?;
            // The advice stays with the mapping as it grows.
            if capacity == 0 {
                prefer_huge_pages(list.spare_capacity_mut());
            }
        }
        self.set(bytes((list.capacity() - list.len()) as u64));
        Ok(())
    }

    fn set(&mut self, bytes: u64) {
        // Small lists are too many to share one counter, and too small to matter.
        let bytes = if bytes < 1 << 20 { 0 } else { bytes };
        if bytes != self.0 {
            let replace = |all: u64| Some(all.saturating_sub(self.0).saturating_add(bytes));
            _ = CLAIMED.fetch_update(Relaxed, Relaxed, replace);
            self.0 = bytes;
        }
    }

    /// Drops all claims, for a forked child, which does not have the threads that made them.
    pub fn forget_all() {
        CLAIMED.store(0, Relaxed);
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.set(0);
    }
}

/// An empty vector with room for `capacity` items.
pub fn try_with_capacity<T>(capacity: u64) -> Result<Vec<T>, OutOfMemory> {
    let error = OutOfMemory { needed: capacity.saturating_mul(size_of::<T>() as u64) };
    ensure(error.needed)?;
    let mut items = Vec::new();
    items.try_reserve_exact(usize::try_from(capacity).map_err(|_| error)?).map_err(|_| error)?;
    prefer_huge_pages(items.spare_capacity_mut());
    Ok(items)
}

/// A vector of `len` copies of `value`.
pub fn try_filled<T: Clone>(len: u64, value: T) -> Result<Vec<T>, OutOfMemory> {
    let mut items = try_with_capacity(len)?;
    items.resize(len as usize, value);
    Ok(items)
}

/// An empty vector with room for the primes up to `limit`, if `beside` more bytes would fit too.
pub fn prime_list(limit: u64, beside: u64) -> Result<Vec<u64>, OutOfMemory> {
    // Dusart (1999): π(x) ≤ (1 + 1.2762 / ln x) · x / ln x.
    let (x, log) = (limit as f64, (limit.max(2) as f64).ln());
    let capacity = (x / log * (1.0 + 1.2762 / log)) as u64 + 4;
    ensure((8 * capacity).saturating_add(beside))?;
    try_with_capacity(capacity)
}

/// Asks for huge pages behind a large buffer, which saves most of its page faults.
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
#[allow(unsafe_code)]
pub fn prefer_huge_pages<T>(buffer: &mut [T]) {
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        /// What the allocator may keep after the buffer, in the same mapping.
        const TRAILER: usize = 16;
        let start = buffer.as_mut_ptr().cast::<u8>();
        if size_of_val(buffer).saturating_sub(start.align_offset(HUGE_PAGE)) >= HUGE_PAGE {
            // Advice on a part of a mapping splits it, and a buffer that grows would then be copied. So
            // this covers every page that the allocation touches.
            let before = start.addr() % page_bytes() as usize;
            let len = before + size_of_val(buffer) + TRAILER;
            // SAFETY: this advice changes no contents, and the system checks the range.
            unsafe { libc::madvise(start.wrapping_sub(before).cast(), len, libc::MADV_HUGEPAGE) };
        }
    }
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn page_bytes() -> u64 {
    // SAFETY: the call only reads a setting.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) as u64 }
}

/// The bytes of address space that are left under `ulimit -v` and `ulimit -d`, if either is set.
#[allow(unsafe_code)]
pub fn address_room() -> Option<u64> {
    #[cfg(target_os = "linux")]
    {
        // Each limit, with the place of the pages that count against it in `statm`.
        let rooms = [(libc::RLIMIT_AS, 0), (libc::RLIMIT_DATA, 5)].map(|(resource, place)| {
            let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
            // SAFETY: the pointer is to one `rlimit`.
            unsafe { libc::getrlimit(resource, &mut limit) };
            #[allow(clippy::useless_conversion, reason = "a limit has 32 bits on some CPUs")]
            let limit = u64::from(Some(limit.rlim_cur).filter(|&set| set != libc::RLIM_INFINITY)?);
            // Nothing is allocated here, since there may be no room at all.
            let mut text = [0; 160];
            let len =
                File::open("/proc/self/statm").and_then(|mut file| file.read(&mut text)).ok()?;
            let pages: u64 =
                str::from_utf8(&text[..len]).ok()?.split(' ').nth(place)?.parse().ok()?;
            Some(limit.saturating_sub(pages * page_bytes()))
        });
        rooms.into_iter().flatten().min()
    }
    #[cfg(not(target_os = "linux"))]
    None
}

/// The bytes left to this process. Where unknown, the allocator alone decides.
pub fn available() -> u64 {
    let machine = field(&read("/proc/meminfo"), "MemAvailable:").map(|kib| kib * 1024);
    let groups = group_room(Path::new("/sys/fs/cgroup"), &read("/proc/self/cgroup"));
    // A 32-bit process can use only about half of its addresses, however much the machine has.
    let addresses = (isize::MAX as u64).min(1 << 47);
    let unwritten = CLAIMED.load(Relaxed);
    let memory =
        machine.into_iter().chain(groups).fold(addresses, u64::min).saturating_sub(unwritten);
    address_room().map_or(memory, |room| room.min(memory))
}

/// The least room under any limit of the groups in `membership` and their ancestors.
fn group_room(root: &Path, membership: &str) -> Option<u64> {
    let room = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        // Files on a tmpfs, locked pages and some of the kernel's own cannot be dropped as cached
        // files can. Above `memory.high` a process is not killed, but all but stopped.
        let (root, limits, used) = match controllers {
            "" => (
                root.to_owned(),
                &["memory.max", "memory.high"][..],
                &["anon", "shmem", "unevictable", "slab_unreclaimable"][..],
            ),
            _ if controllers.split(',').any(|name| name == "memory") => (
                root.join(controllers),
                &["memory.limit_in_bytes"][..],
                &["total_rss", "total_shmem", "total_unevictable"][..],
            ),
            _ => return None,
        };
        let rooms = Path::new(group.trim_start_matches('/')).ancestors().filter_map(|group| {
            let folder = root.join(group);
            let statistics = read(folder.join("memory.stat"));
            // A container cannot see its group's parents, but the first version states their limit.
            let inherited = field(&statistics, "hierarchical_memory_limit");
            let own = limits.iter().filter_map(|name| read(folder.join(name)).trim().parse().ok());
            let limit = own.chain(inherited).min()?;
            Some(
                used.iter()
                    .filter_map(|name| field(&statistics, name))
                    .fold(limit, u64::saturating_sub),
            )
        });
        rooms.min()
    };
    membership.lines().filter_map(room).min()
}

fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap_or_default()
}

fn field(text: &str, name: &str) -> Option<u64> {
    text.split_whitespace().skip_while(|&word| word != name).nth(1)?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn absurd_requests_are_refused() {
        assert_eq!(try_with_capacity::<u64>(u64::MAX), Err(OutOfMemory { needed: u64::MAX }));
        assert_eq!(try_filled(1 << 50, 0u8), Err(OutOfMemory { needed: 1 << 50 }));
        assert_eq!(try_filled(3, 7u8), Ok(vec![7, 7, 7]));
        let shown = [1, 9_999 << 20, 2_640_289 << 20, u64::MAX].map(in_units);
        assert_eq!(shown, ["1 MiB", "9999 MiB", "2579 GiB", "16 EiB"]);
    }

    #[test]
    fn the_tightest_enclosing_group_decides() {
        let root = std::env::temp_dir().join(format!("oddprimes-groups-{}", std::process::id()));
        std::fs::create_dir_all(root.join("job/step")).unwrap();
        std::fs::write(root.join("job/memory.max"), "1000\n").unwrap();
        std::fs::write(root.join("job/memory.stat"), "anon 200\nfile 600\nshmem 100\n").unwrap();
        std::fs::create_dir_all(root.join("soft")).unwrap();
        std::fs::write(root.join("soft/memory.max"), "1000\n").unwrap();
        std::fs::write(root.join("soft/memory.high"), "800\n").unwrap();
        std::fs::create_dir_all(root.join("cpu,memory")).unwrap();
        std::fs::write(root.join("cpu,memory/memory.limit_in_bytes"), "600\n").unwrap();
        std::fs::write(root.join("job/step/memory.max"), "max\n").unwrap();
        // The first version of control groups has a folder for each controller.
        std::fs::create_dir_all(root.join("memory/job")).unwrap();
        std::fs::write(root.join("memory/job/memory.limit_in_bytes"), "900\n").unwrap();
        std::fs::write(root.join("memory/job/memory.stat"), "rss 1\ntotal_rss 400\n").unwrap();
        std::fs::create_dir_all(root.join("memory/task")).unwrap();
        std::fs::write(root.join("memory/task/memory.limit_in_bytes"), "9999\n").unwrap();
        std::fs::write(root.join("memory/task/memory.stat"), "hierarchical_memory_limit 50\n")
            .unwrap();
        std::fs::write(root.join("soft/memory.stat"), "unevictable 20\nslab_unreclaimable 3\n")
            .unwrap();
        let memberships = [
            "4:memory:/task\n",
            "0::/job/step\n",
            "0::/other\n",
            "5:cpu:/job\n4:memory:/job\n",
            "0::/soft\n",
            "3:cpu,memory:/\n",
        ];
        let rooms = memberships.map(|membership| group_room(&root, membership));
        std::fs::remove_dir_all(&root).unwrap();
        assert_eq!(rooms, [Some(50), Some(700), None, Some(500), Some(777), Some(600)]);
    }
}
