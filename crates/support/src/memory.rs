//! Refusing large allocations before the system kills the process for them.
//!
//! Linux grants address space it cannot back, so a successful allocation proves nothing. The
//! request is first compared with what the machine and the process's control groups have left.

use std::path::Path;

/// The result would not fit in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not enough memory: the job needs about {} MiB", .needed.div_ceil(1 << 20))]
#[non_exhaustive]
pub struct OutOfMemory {
    /// The bytes asked for, or `u64::MAX` if they were more.
    pub needed: u64,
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

/// An empty vector with room for `capacity` items.
pub fn try_with_capacity<T>(capacity: u64) -> Result<Vec<T>, OutOfMemory> {
    let error = OutOfMemory { needed: capacity.saturating_mul(size_of::<T>() as u64) };
    ensure(error.needed)?;
    let mut items = Vec::new();
    items.try_reserve_exact(usize::try_from(capacity).map_err(|_| error)?).map_err(|_| error)?;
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
        let start = buffer.as_mut_ptr().cast::<u8>();
        let skip = start.align_offset(HUGE_PAGE);
        let len = size_of_val(buffer).saturating_sub(skip) / HUGE_PAGE * HUGE_PAGE;
        if len > 0 {
            // SAFETY: the range lies inside `buffer`, and this advice changes no contents.
            unsafe { libc::madvise(start.add(skip).cast(), len, libc::MADV_HUGEPAGE) };
        }
    }
}

/// The bytes left to this process. Where unknown, the allocator alone decides.
pub fn available() -> u64 {
    let machine = field(&read("/proc/meminfo"), "MemAvailable:").map(|kib| kib * 1024);
    let groups = group_room(Path::new("/sys/fs/cgroup"), &read("/proc/self/cgroup"));
    machine.into_iter().chain(groups).min().unwrap_or(1 << 47)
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
