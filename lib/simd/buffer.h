// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <new>
#include <vector>

namespace gr::iterlink::simd {

/*!
 * An allocator that aligns for any vector, and asks for huge pages for large arrays,
 * where an interleaver would otherwise miss the translation lookaside buffer (TLB) at
 * every access. VOLK's allocator does neither: its alignment follows VOLK's own choice of
 * instruction set.
 */
template <class T>
struct allocator {
    using value_type = T;
    static constexpr std::size_t huge_page = std::size_t{ 1 } << 21;

    allocator() = default;
    template <class Other>
    explicit allocator(const allocator<Other>& /*other*/)
    {
    }

    T* allocate(std::size_t count)
    {
        const std::size_t bytes = count * sizeof(T);
        void* memory = ::operator new(bytes, alignment(count));
#ifdef MADV_HUGEPAGE
        if (bytes >= huge_page)
            madvise(memory, bytes, MADV_HUGEPAGE);
#endif
        return static_cast<T*>(memory);
    }

    void deallocate(T* memory, std::size_t count)
    {
        ::operator delete(memory, alignment(count));
    }

    bool operator==(const allocator&) const = default;

private:
    static std::align_val_t alignment(std::size_t count)
    {
        return std::align_val_t{ count * sizeof(T) >= huge_page ? huge_page : 64 };
    }
};

template <class T>
using buffer = std::vector<T, allocator<T>>;

} // namespace gr::iterlink::simd
