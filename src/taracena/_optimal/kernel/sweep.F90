! The hot loop of recursion 3.43 (docs/solver.md). For each row `last_row` of the next
! lot's savings, it steps back one item at a time; on reaching row s it has the saving of
! the sample size n = last_row - s in every live cell of that row.
! The build compiles it once for each vector width, with SWEEP as the name.
subroutine SWEEP(first, last, low, top, lot_size, later, c, seg, start, dead_start, dead, &
                 kink_x, kink_j, gap, next, best, size, work)
  use, intrinsic :: iso_fortran_env, only: int32, int64, real32, real64
  implicit none
  integer(int32), intent(in) :: first, last       ! the rows of `next`
  integer(int32), intent(inout) :: low            ! rows below this are settled
  integer(int32), intent(in) :: top               ! this lot's last row
  integer(int32), intent(in) :: lot_size, later   ! N; the number of lots after this one
  real(real64), intent(in) :: c(7)                ! kI/N, kV, kr, ka, r0, t0, tie
  integer(int32), intent(in) :: seg(2, 3, 0:*)    ! each row's runs of live cells
  integer(int64), intent(in) :: start(0:*)        ! the live cells before each row
  integer(int32), intent(in) :: dead_start(0:*)   ! likewise for `dead`
  integer(int32), intent(in) :: dead(0:*)         ! cells that leave the band at a row
  integer(int32), intent(in) :: kink_x(3, 0:*)    ! the cells that straddle a kink
  real(real64), intent(in) :: kink_j(3, 0:*)      ! their one-item gaps
  real(real32), intent(in) :: gap(2, 0:*)         ! gh and gm in each live cell
  real(real64), intent(in) :: next(0:*)           ! the next lot's savings, from row `first`
  real(real64), intent(inout) :: best(0:*)        ! this lot's, from row `low` as on entry
  real(real64), intent(inout) :: size(0:*)        ! the n of each
  real(real64), intent(inout) :: work(0:last + 1, 3)
  real(real64) :: fixed, kv, kr, ka, r0, t0, tie
  integer(int64) :: base
  integer :: last_row, s, x

  fixed = c(1); kv = c(2); kr = c(3); ka = c(4); r0 = c(5); t0 = c(6); tie = c(7)
  base = start(low)
  do x = 0, last + 1
    work(x, :) = [0d0, 0d0, r0 + x]
  end do

  do last_row = first, last
    call load(work(:, 2))
    do s = last_row - 1, low, -1
      call step(work(:, 1), work(:, 2), work(:, 3))
    end do
    call clear(work(:, 1), work(:, 2))
    do while (low <= min(last_row, top))
      if (may_improve()) exit
      call settle()
    end do
  end do

contains

  ! What inspecting an item costs above the better of accepting and rejecting it.
  pure real(real64) function excess(p)
    real(real64), intent(in) :: p
    excess = kv + max(kr*(p - 1), (kr - ka)*p)
  end function

  ! Starts from row `last_row`, whose own first candidate is not to sample.
  subroutine load(b)
    real(real64), intent(inout) :: b(0:*)
    integer(int64) :: at, from
    integer :: run, width
    at = start(last_row) - base
    from = start(last_row) - start(first)
    do run = 1, 3
      width = seg(2, run, last_row) - seg(1, run, last_row) + 1
      b(seg(1, run, last_row):seg(2, run, last_row)) = next(from:from + width - 1)
      if (last_row <= top) then
        best(at:at + width - 1) = next(from:from + width - 1)
        size(at:at + width - 1) = 0
      end if
      at = at + width
      from = from + width
    end do
  end subroutine

  ! Takes a (this lot's share) and b (the later lots') from row s + 1 to row s, and keeps
  ! the sample size last_row - s wherever it beats the best so far.
  subroutine step(a, b, r)
    real(real64), intent(inout) :: a(0:*), b(0:*)
    real(real64), intent(in) :: r(0:*)
    real(real64) :: n, p, per_t, share, wins, y
    integer(int64) :: at, i
    integer :: k, lo, hi, run

    per_t = 1/(t0 + s)
    n = last_row - s
    share = n/lot_size
    at = start(s) - base
    do run = 1, 3
      lo = seg(1, run, s)
      hi = seg(2, run, s)
      if (hi < lo) exit
      if (s > top) then
        do i = lo, hi
          p = r(i)*per_t
          a(i) = a(i) + p*(a(i + 1) - a(i))
          b(i) = b(i) + p*(b(i + 1) - b(i))
        end do
      else
        do i = lo, hi
          p = r(i)*per_t
          a(i) = a(i) + p*(a(i + 1) - a(i))
          b(i) = b(i) + p*(b(i + 1) - b(i))
          y = saving(a(i), b(i), p, share)
          ! No conditional store, which SSE2 cannot vectorise; savings are never negative.
          wins = merge(1d0, 0d0, y > best(at + i - lo) + tie)
          size(at + i - lo) = max(size(at + i - lo), wins*n)
          best(at + i - lo) = max(best(at + i - lo), wins*y)
        end do
      end if

      ! A cell that straddles a kink gains more, so it is judged again.
      do k = 1, 3
        i = kink_x(k, s)
        if (kink_j(k, s) == 0 .or. i < lo .or. i > hi) cycle
        if (k == 1) a(i) = a(i) + kink_j(k, s)
        if (k > 1) b(i) = b(i) + later*kink_j(k, s)
        if (s > top) cycle
        y = saving(a(i), b(i), r(i)*per_t, share)
        if (size(at + i - lo) == n .or. y > best(at + i - lo) + tie) then
          size(at + i - lo) = n
          best(at + i - lo) = y
        end if
      end do
      at = at + hi - lo + 1
    end do
    do k = dead_start(s), dead_start(s + 1) - 1
      a(dead(k)) = 0
      b(dead(k)) = 0
    end do
  end subroutine

  pure real(real64) function saving(a, b, p, share)
    real(real64), intent(in) :: a, b, p, share
    saving = b + (1 - share)*a - (fixed + share*excess(p))
  end function

  ! Only the live cells of the row last reached are not zero already.
  subroutine clear(a, b)
    real(real64), intent(inout) :: a(0:*), b(0:*)
    integer :: run
    do run = 1, 3
      a(seg(1, run, low):seg(2, run, low)) = 0
      b(seg(1, run, low):seg(2, run, low)) = 0
    end do
  end subroutine

  ! Whether a sample size not yet tried could still win in some cell of row `low`. The
  ! bound on its saving is linear in n, so the next size and N decide.
  logical function may_improve()
    real(real64) :: e, share
    integer(int64) :: i
    integer :: run
    may_improve = .false.
    if (last_row - low == lot_size) return
    share = real(last_row - low + 1, real64)/lot_size
    i = start(low)
    do run = 1, 3
      do x = seg(1, run, low), seg(2, run, low)
        e = excess((r0 + x)/(t0 + low))
        may_improve = later*real(gap(1, i), real64) - fixed &
          + max((1 - share)*gap(2, i) - share*e, -e) > best(i - base) + tie
        if (may_improve) return
        i = i + 1
      end do
    end do
  end function

  ! Restates row `low` as savings over the best fixed action, and moves on.
  subroutine settle()
    integer(int64) :: i
    integer :: run
    i = start(low) - base
    do run = 1, 3
      do x = seg(1, run, low), seg(2, run, low)
        best(i) = best(i) + min(0d0, fixed + excess((r0 + x)/(t0 + low)))
        i = i + 1
      end do
    end do
    low = low + 1
  end subroutine

end subroutine
