--- register_delay
-- Registers change this long after their edge, so that a gated clock still samples what they held.
constant register_delay : time := 100 ps;

--- clock_delay
-- Logic that gates a clock takes this long, so that the edge comes after all else has settled.
constant clock_delay : time := 1 ps;

--- divider_delay
-- Making a clock of data takes this long, so that the edge comes after the gated registers have changed too.
constant divider_delay : time := 10 ps;

--- if_else
function if_else(condition, high, low : std_logic) return std_logic;
function if_else(condition : std_logic; high, low : unsigned) return unsigned;
function if_else(condition : std_logic; high, low : signed) return signed;

function if_else(condition, high, low : std_logic) return std_logic is
begin
  if condition then return high; else return low; end if;
end function;

function if_else(condition : std_logic; high, low : unsigned) return unsigned is
  variable chosen : unsigned(high'length - 1 downto 0) := low;
begin
  if condition then chosen := high; end if;
  return chosen;
end function;

function if_else(condition : std_logic; high, low : signed) return signed is
begin
  return signed(if_else(condition, unsigned(high), unsigned(low)));
end function;

--- copies_of
function copies_of(value : unsigned; count : positive) return unsigned;

function copies_of(value : unsigned; count : positive) return unsigned is
  variable copies : unsigned(count * value'length - 1 downto 0);
begin
  for index in 0 to count - 1 loop
    copies((index + 1) * value'length - 1 downto index * value'length) := value;
  end loop;
  return copies;
end function;

--- safe_div
-- As "/", but a divisor of 0 gives 'X' and does not stop the simulation.
function safe_div(dividend, divisor : unsigned) return unsigned;
function safe_div(dividend, divisor : signed) return signed;

function safe_div(dividend, divisor : unsigned) return unsigned is
begin
  -- pragma translate_off
  if (or divisor) /= '1' then return (dividend'range => 'X'); end if;
  -- pragma translate_on
  return dividend / divisor;
end function;

function safe_div(dividend, divisor : signed) return signed is
begin
  -- pragma translate_off
  if (or divisor) /= '1' then return (dividend'range => 'X'); end if;
  -- pragma translate_on
  return dividend / divisor;
end function;

--- safe_rem
-- As "rem", but a divisor of 0 gives 'X' and does not stop the simulation.
function safe_rem(dividend, divisor : unsigned) return unsigned;
function safe_rem(dividend, divisor : signed) return signed;

function safe_rem(dividend, divisor : unsigned) return unsigned is
begin
  -- pragma translate_off
  if (or divisor) /= '1' then return (dividend'range => 'X'); end if;
  -- pragma translate_on
  return dividend rem divisor;
end function;

function safe_rem(dividend, divisor : signed) return signed is
begin
  -- pragma translate_off
  if (or divisor) /= '1' then return (dividend'range => 'X'); end if;
  -- pragma translate_on
  return dividend rem divisor;
end function;

--- safe_index
-- A read beyond the last word may give any value, and must not stop the simulation.
function safe_index(address : unsigned; depth : positive) return natural;

function safe_index(address : unsigned; depth : positive) return natural is
begin
  -- pragma translate_off
  if is_x(address) or address >= depth then return 0; end if;
  -- pragma translate_on
  return to_integer(address);
end function;

--- safe_amount
-- The amount of a shift, from 32 bits. What no integer holds shifts everything out all the same.
function safe_amount(amount : unsigned(31 downto 0)) return natural;

function safe_amount(amount : unsigned(31 downto 0)) return natural is
begin
  return to_integer((amount(31) or amount(30)) & amount(29 downto 0));
end function;

--- print_covers
-- Whether a cover prints a line when it is reached.
constant print_covers : boolean := false;

--- print_text
procedure print_text(message : string);

procedure print_text(message : string) is
begin
  -- pragma translate_off
  std.textio.write(std.textio.output, message);
  -- pragma translate_on
end procedure;

--- to_digits
-- At least `columns` characters. Base 10 is padded with spaces, and the others with zeros.
function to_digits(value : unsigned; base : positive; columns : natural) return string;
function to_digits(value : signed; base : positive; columns : natural) return string;

function padded(digits : string; base : positive; columns : natural) return string is
  variable padding : string(1 to columns - digits'length) := (others => ' ');
begin
  if base /= 10 then padding := (others => '0'); end if;
  return padding & digits;
end function;

function to_digits(value : unsigned; base : positive; columns : natural) return string is
  constant symbols : string(1 to 16) := "0123456789abcdef";
  variable digits : integer_vector(1 to value'length) := (others => 0);
  variable result : string(digits'range);
  variable first : positive := digits'high;
  variable carry : natural;
begin
  if is_x(value) then return padded("x", 10, columns); end if;
  for index in value'range loop
    carry := boolean'pos(?? value(index));
    for place in digits'high downto first loop
      carry := 2 * digits(place) + carry;
      digits(place) := carry mod base;
      carry := carry / base;
    end loop;
    if carry > 0 then
      first := first - 1;
      digits(first) := carry;
    end if;
  end loop;
  for place in digits'range loop
    result(place) := symbols(digits(place) + 1);
  end loop;
  return padded(result(first to result'high), base, columns);
end function;

function to_digits(value : signed; base : positive; columns : natural) return string is
begin
  if value(value'left) then return padded("-" & to_digits(unsigned(-value), base, 0), base, columns); end if;
  return to_digits(unsigned(value), base, columns);
end function;

--- to_character
function to_character(value : unsigned) return string;

function to_character(value : unsigned) return string is
begin
  return (1 => character'val(to_integer(value)));
end function;

--- to_text
-- Each 8 bits as a character, from the highest that are not 0 down.
function to_text(value : unsigned) return string;

function to_text(value : unsigned) return string is
  variable result : string(1 to (value'length + 7) / 8);
  constant bytes : unsigned(0 to 8 * result'length - 1) := resize(value, 8 * result'length);
  variable first : positive := result'high + 1;
begin
  for place in result'reverse_range loop
    result(place) := character'val(to_integer(bytes(8 * place - 8 to 8 * place - 1)));
    if result(place) /= NUL then first := place; end if;
  end loop;
  return result(first to result'high);
end function;

--- dotted_path
-- Turns ":bench:dut:" into "bench.dut".
function dotted_path(path : string) return string;

function dotted_path(path : string) return string is
  variable result : string(path'range) := path;
begin
  for place in result'range loop
    if result(place) = ':' then result(place) := '.'; end if;
  end loop;
  return result(result'low + 1 to result'high - 1);
end function;

--- time_text
-- The time in nanoseconds.
impure function time_text return string;

impure function time_text return string is
  constant spelled : string := to_string(now - now mod 1 ns, ns);
begin
  return spelled(spelled'low to spelled'high - 3);
end function;
