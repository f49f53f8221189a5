! Finds the states where learning can still be worth more than eps (docs/solver.md).
! It carries the gaps gm and gh back from row `first` + 1 to row `last`, and lists each
! row's live cells.
subroutine find_band(first, last, r0, t0, eps, floor, kink_x, kink_j, gm, gh, hull, &
                     seg, live, n_live, dead, n_dead)
  use, intrinsic :: iso_fortran_env, only: int32, real32, real64
  implicit none
  integer(int32), intent(in) :: first, last      ! first >= last
  real(real64), intent(in) :: r0, t0             ! the prior
  real(real64), intent(in) :: eps                ! a cell is live if a gap exceeds this
  real(real64), intent(in) :: floor              ! a gap below this is dropped
  integer(int32), intent(in) :: kink_x(3, 0:*)   ! each row's cell that straddles a kink
  real(real64), intent(inout) :: kink_j(3, 0:*)  ! its one-item gap; cleared unless live
  real(real64), intent(inout) :: gm(0:*), gh(0:*) ! the gaps of the row last done
  integer(int32), intent(inout) :: hull(2)       ! they are zero outside these cells
  integer(int32), intent(inout) :: seg(2, 3, 0:*) ! each row's runs of live cells
  real(real32), intent(inout) :: live(2, *)      ! gh and gm there, rounded up; x descends
  integer(int32), intent(out) :: n_live
  integer(int32), intent(inout) :: dead(2, *)    ! (s, x): live in row s + 1 but not in row s
  integer(int32), intent(out) :: n_dead
  real(real64) :: p, per_t
  integer :: b, lo, hi, s, x

  n_live = 0
  n_dead = 0
  do s = first, last, -1
    lo = max(hull(1) - 1, 0)
    hi = min(hull(2), s)
    per_t = 1/(t0 + s)
    do x = lo, hi
      p = (r0 + x)*per_t
      gm(x) = gm(x) + p*(gm(x + 1) - gm(x))
      gh(x) = gh(x) + p*(gh(x + 1) - gh(x))
    end do
    do b = 1, 3
      if (kink_j(b, s) == 0) cycle
      x = kink_x(b, s)
      if (b == 1) gm(x) = gm(x) + kink_j(b, s)
      if (b > 1) gh(x) = gh(x) + kink_j(b, s)
      lo = min(lo, x)
      hi = max(hi, x)
    end do
    call find_runs()
    call list_cells()
  end do

contains

  ! Fills seg and hull. There is a run for each kink at most; any more join the third.
  subroutine find_runs()
    real(real64) :: gap
    hull = [huge(1), -1]
    b = 0
    do x = lo, hi
      gap = max(gm(x), gh(x))
      if (gap < floor) then
        gm(x) = 0
        gh(x) = 0
        cycle
      end if
      hull = [min(hull(1), x), x]
      if (gap <= eps) cycle
      if (starts_run()) then
        b = b + 1
        seg(1, b, s) = x
      end if
      seg(2, b, s) = x
    end do
  end subroutine

  logical function starts_run()
    starts_run = b == 0
    if (b == 1 .or. b == 2) starts_run = x > seg(2, b, s) + 1
  end function

  subroutine list_cells()
    do b = 3, 1, -1
      do x = seg(2, b, s), seg(1, b, s), -1
        n_live = n_live + 1
        live(:, n_live) = real([gh(x), gm(x)]*(1 + 2d-7), real32)
      end do
      do x = seg(1, b, s + 1), seg(2, b, s + 1)
        if (is_live(x)) cycle
        n_dead = n_dead + 1
        dead(:, n_dead) = [s, x]
      end do
      if (.not. is_live(kink_x(b, s))) kink_j(b, s) = 0
    end do
  end subroutine

  logical function is_live(cell)
    integer, intent(in) :: cell
    is_live = any(seg(1, :, s) <= cell .and. cell <= seg(2, :, s))
  end function

end subroutine
