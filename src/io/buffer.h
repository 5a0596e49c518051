#pragma once

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <span>
#include <utility>

namespace standoff::io {

/// An array of doubles that grows by `realloc`, which moves large blocks by remapping pages and so
/// never holds two copies. It may also borrow a caller's array, until it is first changed.
class Buffer {
 public:
  Buffer() = default;
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Buffer() { std::free(owned_); }

  /// `values` must outlive the buffer.
  [[nodiscard]] static Buffer borrow(std::span<const double> values) {
    Buffer buffer;
    buffer.data_ = values.data();
    buffer.size_ = values.size();
    return buffer;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] bool borrowed() const { return data_ != owned_; }
  [[nodiscard]] double operator[](std::size_t i) const { return data_[i]; }
  [[nodiscard]] std::span<const double> view() const { return {data_, size_}; }
  [[nodiscard]] std::span<double> edit() {
    reserve(size_);
    return {owned_, size_};
  }

  void push_back(double value) {
    if (size_ >= capacity_) reserve(size_ + 1);
    owned_[size_++] = value;
  }
  void append(std::span<const double> values) {
    if (values.empty()) return;
    reserve(size_ + values.size());
    std::memcpy(owned_ + size_, values.data(), values.size_bytes());
    size_ += values.size();
  }
  void truncate(std::size_t size) { size_ = std::min(size, size_); }
  void reserve(std::size_t size) {
    if (size > capacity_) grow(size);
  }

 private:
  void grow(std::size_t size);
  void swap(Buffer& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(owned_, other.owned_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

  const double* data_ = nullptr;
  double* owned_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace standoff::io
