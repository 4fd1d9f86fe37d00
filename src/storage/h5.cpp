#include "storage/h5.hpp"

#include <hdf5.h>

#include <algorithm>
#include <array>
#include <limits>
#include <stdexcept>
#include <type_traits>

namespace skerry::h5 {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t>);

/// Small enough for HDF5's chunk cache, large enough that the index is negligible.
constexpr std::size_t kChunkBytes = std::size_t{256} << 10U;
/// Up to this size a field lives in its checksummed header, with no chunk index.
constexpr std::size_t kCompactBytes = std::size_t{32} << 10U;

[[noreturn]] void throw_last_error() {
  std::string cause = "HDF5 gave no reason";
  const auto innermost = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, innermost, &cause);
  // A failed system call comes with a page of details; the system's own words are enough.
  const std::string_view mark = "error message = '";
  if (const std::size_t at = cause.find(mark); at != std::string::npos) {
    const std::size_t start = at + mark.size();
    cause = cause.substr(start, cause.find('\'', start) - start);
  }
  throw std::runtime_error(cause);
}

template <class Status>
Status checked(Status status) {
  if (status < 0) throw_last_error();
  return status;
}

Handle file_access() {
  // HDF5 1.10's exit handler crashes on a file whose closing failed, as on a full disk.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
  // Files never change once they have their name, and cluster file systems often lack locks.
  checked(H5Pset_file_locking(access, false, true));
  return access;
}

hid_t stored_type(Type type) {
  switch (type) {
    case Type::int64:
      return H5T_STD_I64LE;
    case Type::int32:
      return H5T_STD_I32LE;
    case Type::int8:
      return H5T_STD_I8LE;
    case Type::real:
      break;
  }
  return H5T_IEEE_F64LE;
}

Handle text_type(std::size_t size) {
  Handle type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, size));
  checked(H5Tset_cset(type, H5T_CSET_UTF8));
  return type;
}

std::vector<const char*> pointers_to(const std::vector<std::string>& texts) {
  std::vector<const char*> pointers(texts.size());
  std::transform(texts.begin(), texts.end(), pointers.begin(),
                 [](const std::string& text) { return text.c_str(); });
  return pointers;
}

Handle space_of(Shape shape) {
  const std::array<hsize_t, 2> sizes{shape.rows, shape.width};
  return Handle(H5Screate_simple(shape.width == 0 ? 1 : 2, sizes.data(), nullptr));
}

/// The space of `whole`, with some of its rows selected.
Handle rows_of(Shape whole, std::size_t first_row, std::size_t rows) {
  Handle space = space_of(whole);
  const std::array<hsize_t, 2> start{first_row, 0};
  const std::array<hsize_t, 2> count{rows, whole.width};
  checked(H5Sselect_hyperslab(space, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr));
  return space;
}

Handle storage_for(hid_t type, Shape shape, std::size_t compact_bytes) {
  Handle storage(H5Pcreate(H5P_DATASET_CREATE));
  checked(H5Pset_obj_track_times(storage, false));
  const std::size_t row_bytes = H5Tget_size(type) * shape.values_in_row();
  if (shape.rows == 0) return storage;
  if (shape.rows * row_bytes <= compact_bytes) {
    checked(H5Pset_layout(storage, H5D_COMPACT));
    return storage;
  }
  // Equal chunks, since the last one takes its full size on disk.
  const std::size_t chunks = (shape.rows * row_bytes + kChunkBytes - 1) / kChunkBytes;
  const std::array<hsize_t, 2> chunk{(shape.rows + chunks - 1) / chunks, shape.width};
  checked(H5Pset_chunk(storage, shape.width == 0 ? 1 : 2, chunk.data()));
  // Optional only because HDF5 refuses a mandatory filter on strings.
  checked(H5Pset_filter(storage, H5Z_FILTER_FLETCHER32, H5Z_FLAG_OPTIONAL, 0, nullptr));
  return storage;
}

Handle create_dataset(hid_t file, const std::string& path, hid_t type, Shape shape, hid_t storage) {
  const Handle links(H5Pcreate(H5P_LINK_CREATE));
  checked(H5Pset_create_intermediate_group(links, 1));
  return Handle(H5Dcreate2(file, path.c_str(), type, space_of(shape), links, storage, H5P_DEFAULT));
}

void add_whole(hid_t file, const std::string& path, hid_t type, std::size_t count,
               const void* values) {
  Handle dataset =
      create_dataset(file, path, type, {count}, storage_for(type, {count}, kCompactBytes));
  if (count > 0) checked(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
  dataset.close();
}

Field read_field(hid_t group, const std::string& name) {
  const Handle dataset(H5Dopen2(group, name.c_str(), H5P_DEFAULT));
  const Handle type(H5Dget_type(dataset));
  const auto count = static_cast<std::size_t>(
      checked(H5Sget_simple_extent_npoints(Handle(H5Dget_space(dataset)))));
  const auto filled = [&](auto values, hid_t as) {
    if (count > 0) checked(H5Dread(dataset, as, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
    return values;
  };
  const H5T_class_t kind = H5Tget_class(type);
  if (kind == H5T_FLOAT) return filled(std::vector<double>(count), H5T_NATIVE_DOUBLE);
  if (kind == H5T_INTEGER) return filled(std::vector<std::int64_t>(count), H5T_NATIVE_INT64);
  std::string text = filled(std::string(count * H5Tget_size(type), '\0'), type);
  if (!text.empty()) text.pop_back();
  return text;
}

void add_attribute(hid_t file, const std::string& path, const char* name, hid_t type, hid_t space,
                   hid_t type_in_memory, const void* values) {
  const Handle object(H5Oopen(file, path.c_str(), H5P_DEFAULT));
  const Handle attribute(H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, type_in_memory, values));
}

Handle open_attribute(hid_t file, const std::string& path, const char* name) {
  return Handle(H5Aopen_by_name(file, path.c_str(), name, H5P_DEFAULT, H5P_DEFAULT));
}

std::size_t size_of_attribute(hid_t attribute) {
  return static_cast<std::size_t>(
      checked(H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute)))));
}

}  // namespace

Handle::Handle(std::int64_t id) : id_(checked(id)) {}

Handle::~Handle() {
  if (id_ >= 0) H5Idec_ref(id_);
}

void Handle::close() { checked(H5Idec_ref(std::exchange(id_, -1))); }

Shape Dataset::shape() const {
  const Handle space(H5Dget_space(handle_));
  if (H5Sget_simple_extent_ndims(space) > 2) throw std::runtime_error("a dataset is not a table");
  std::array<hsize_t, 2> sizes{};
  checked(H5Sget_simple_extent_dims(space, sizes.data(), nullptr));
  return {sizes[0], sizes[1]};
}

std::vector<double> Dataset::read(std::size_t first_row, std::size_t rows) const {
  const Shape whole = shape();
  std::vector<double> values(rows * whole.values_in_row());
  if (rows == 0) return values;
  checked(H5Dread(handle_, H5T_NATIVE_DOUBLE, space_of({rows, whole.width}),
                  rows_of(whole, first_row, rows), H5P_DEFAULT, values.data()));
  return values;
}

void Dataset::write(std::size_t first_row, std::span<const double> values) {
  if (values.empty()) return;
  const Shape whole = shape();
  const std::size_t rows = values.size() / whole.values_in_row();
  checked(H5Dwrite(handle_, H5T_NATIVE_DOUBLE, space_of({rows, whole.width}),
                   rows_of(whole, first_row, rows), H5P_DEFAULT, values.data()));
}

File File::create(const std::filesystem::path& path, Format format) {
  const Handle access = file_access();
  const H5F_libver_t version = format == Format::v1_10 ? H5F_LIBVER_V110 : H5F_LIBVER_V18;
  checked(H5Pset_libver_bounds(access, version, version));
  return File(Handle(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access)));
}

File File::open(const std::filesystem::path& path) {
  const Handle access = file_access();
  return File(Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access)));
}

bool File::has(const std::string& path) const {
  return H5Lexists(handle_, path.c_str(), H5P_DEFAULT) > 0;
}

Dataset File::dataset(const std::string& path) const {
  return Dataset(Handle(H5Dopen2(handle_, path.c_str(), H5P_DEFAULT)));
}

Dataset File::add_dataset(const std::string& path, Type type, Shape shape) {
  const hid_t stored = stored_type(type);
  return Dataset(create_dataset(handle_, path, stored, shape, storage_for(stored, shape, 0)));
}

void File::add_view(const std::string& path, Type type, std::size_t width,
                    const std::vector<Source>& sources) {
  Shape whole{0, width};
  for (const Source& source : sources) whole.rows += source.rows;
  const Handle storage(H5Pcreate(H5P_DATASET_CREATE));
  const double missing = type == Type::real ? std::numeric_limits<double>::quiet_NaN() : -1;
  checked(H5Pset_fill_value(storage, H5T_NATIVE_DOUBLE, &missing));
  std::size_t first_row = 0;
  for (const Source& source : sources) {
    if (source.rows == 0) continue;
    checked(H5Pset_virtual(storage, rows_of(whole, first_row, source.rows), source.file.c_str(),
                           path.c_str(), rows_of({source.rows, width}, 0, source.rows)));
    first_row += source.rows;
  }
  create_dataset(handle_, path, stored_type(type), whole, storage).close();
}

// Of one length and marked as ASCII, since Octave refuses a file with any other strings.
void File::add_texts(const std::string& path, const std::vector<std::string>& texts) {
  std::size_t size = 1;
  for (const std::string& text : texts) size = std::max(size, text.size() + 1);
  std::string padded;
  for (const std::string& text : texts) padded += text + std::string(size - text.size(), '\0');
  const Handle type = text_type(size);
  checked(H5Tset_cset(type, H5T_CSET_ASCII));
  add_whole(handle_, path, type, texts.size(), padded.data());
}

void File::add_state(const State& state, const std::string& prefix) {
  for (const auto& [name, field] : state) {
    const std::string path = prefix + name;
    if (const auto* reals = std::get_if<std::vector<double>>(&field)) {
      add_whole(handle_, path, H5T_NATIVE_DOUBLE, reals->size(), reals->data());
    } else if (const auto* wholes = std::get_if<std::vector<std::int64_t>>(&field)) {
      add_whole(handle_, path, H5T_NATIVE_INT64, wholes->size(), wholes->data());
    } else {  // Of fixed length, because HDF5 keeps no checksum of the others.
      const auto& text = std::get<std::string>(field);
      add_whole(handle_, path, text_type(text.size() + 1), 1, text.c_str());
    }
  }
}

State File::read_state(const std::string& group, const std::string& unwanted) const {
  const Handle top(H5Gopen2(handle_, group.c_str(), H5P_DEFAULT));
  std::vector<std::string> names;
  const auto collect = [](hid_t, const char* name, const H5O_info_t* info, void* list) -> herr_t {
    if (info->type == H5O_TYPE_DATASET) static_cast<decltype(names)*>(list)->emplace_back(name);
    return 0;
  };
#if H5_VERSION_GE(1, 12, 0)
  checked(H5Ovisit(top, H5_INDEX_NAME, H5_ITER_NATIVE, collect, &names, H5O_INFO_BASIC));
#else
  checked(H5Ovisit2(top, H5_INDEX_NAME, H5_ITER_NATIVE, collect, &names, H5O_INFO_BASIC));
#endif
  const std::string prefix = group == "/" ? "" : group + "/";
  State state;
  for (const std::string& name : names) {
    Field field = read_field(top, name);
    if (unwanted.empty() || !name.starts_with(unwanted))
      state.emplace(prefix + name, std::move(field));
  }
  return state;
}

void File::copy_group(const File& from, const std::string& group) {
  checked(H5Ocopy(from.handle_, group.c_str(), handle_, group.c_str(), H5P_DEFAULT, H5P_DEFAULT));
}

void File::set_attribute(const std::string& path, const char* name, double value, Type type) {
  add_attribute(handle_, path, name, stored_type(type), Handle(H5Screate(H5S_SCALAR)),
                H5T_NATIVE_DOUBLE, &value);
}

void File::set_attribute(const std::string& path, const char* name, const std::string& text) {
  const Handle type = text_type(H5T_VARIABLE);
  const char* pointer = text.c_str();
  add_attribute(handle_, path, name, type, Handle(H5Screate(H5S_SCALAR)), type, &pointer);
}

void File::set_attribute(const std::string& path, const char* name,
                         const std::vector<std::string>& texts) {
  const Handle type = text_type(H5T_VARIABLE);
  add_attribute(handle_, path, name, type, space_of({texts.size()}), type,
                pointers_to(texts).data());
}

double File::number_attribute(const std::string& path, const char* name) const {
  const Handle attribute = open_attribute(handle_, path, name);
  if (size_of_attribute(attribute) != 1) throw std::runtime_error("an attribute is not one number");
  double value = 0;
  checked(H5Aread(attribute, H5T_NATIVE_DOUBLE, &value));
  return value;
}

std::vector<std::string> File::text_attribute(const std::string& path, const char* name) const {
  const Handle attribute = open_attribute(handle_, path, name);
  std::vector<char*> pointers(size_of_attribute(attribute));
  checked(H5Aread(attribute, text_type(H5T_VARIABLE), pointers.data()));
  std::vector<std::string> texts;
  for (char* pointer : pointers) {
    texts.emplace_back(pointer != nullptr ? pointer : "");
    H5free_memory(pointer);
  }
  return texts;
}

}  // namespace skerry::h5
