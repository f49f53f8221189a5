C     The exact method (section 4.2): solves recursion 3.45 in every
C     state. Entry (J, I) of a table is the state after I - 1 items with
C     J - 1 defectives among them. UL plays no part.
C     The recursion and the steps are misprinted: see
C     docs/thesis/errata.md.
      SUBROUTINE BAYES2(NL, CARD, VALUE, ROWS, NROWS)
      USE BLOCKS
      IMPLICIT NONE
      INTEGER, INTENT(IN) :: NL       ! l, the number of lots
      REAL(DP), INTENT(IN) :: CARD(8) ! kI, kV, kr, ka, r0, t0, N, UL
      REAL(DP), INTENT(OUT) :: VALUE  ! V(r0, t0)
      REAL(DP), INTENT(OUT) :: ROWS(NCOL,*) ! the report (see ADDROW)
      INTEGER, INTENT(OUT) :: NROWS         ! its length
      REAL(DP), ALLOCATABLE :: V(:,:,:), BS(:,:)
      REAL(DP) BS1, R, SSTAR1, T
      INTEGER I, J, K, L, LS, M, NI, NK, NKK, STATUS
      LOGICAL FULL

      CALL START(CARD)
      NROWS = 0
      R = RI
      T = TI
      IF (NL == 1) THEN
        CALL LOWBND(TL - 1D0, BS1, FULL)
        CALL DECIDE(1, BS1, FULL, VALUE, ROWS, NROWS)
C       A single lot's report has no label for 100% sampling.
        IF (FULL) ROWS(2,1) = KPRUNE
        RETURN
      END IF

      LS = INT(TL)
      NI = LS*(NL - 1) + 1
      ALLOCATE (V(NI,NI,2), BS(NI,NI), STAT=STATUS)
      IF (STATUS /= 0) HALT = NOMEM
      IF (STATUS /= 0) RETURN

C     Step 1: lot 1 samples at least n* items (section 3.4.3).
C     Departure "unset-costs": from an n* above N, the 1983 code reads
C     unset costs.
      CALL NSTAR(BS(1,1))
      IF (SSTAR > TL) DEPART(DUNSET) = 1
      SSTAR1 = MIN(SSTAR, TL)

C     Step 2: the last lot. States below NKK cannot be reached by it.
      L = 1
      NKK = NL + INT(SSTAR1) - 1
      DO I = 2, NI
        TI = T + I - 1D0
        CALL LASTLT(NL, R, I, TL - 1D0, I >= NKK, V(:,I,L), BS(:,I),
     &              ROWS, NROWS)
      END DO

C     Step 3: the other lots, with K of them left. Plane M of V holds
C     the next lot's costs and plane L receives this lot's.
      DO K = 2, NL
        NK = NL - K + 1
        M = L
        L = 3 - M
        NKK = NK + INT(SSTAR1) - 1
        IF (NK == 1) NKK = 1
        DO I = NKK, LS*(NK - 1) + 1
          TI = T + I - 1D0
          DO J = 1, I
            IF (HALT /= 0) RETURN
            RI = R + J - 1D0
            EP = RI/TI
            CALL STATE
          END DO
        END DO
      END DO
      VALUE = V(1,1,L)

      CONTAINS

C     Finds V(J,I,L). Every n is tried unless the bound of equation 3.44
C     rules sampling out, or 100% sampling is known to be the best.
      SUBROUTINE STATE
      REAL(DP) AWII, BSS, C, CTAR, PRU, RWII, STAR, SUM, TC, TCOS
      REAL(DP) TCSTAR
      INTEGER FIRST, KIND, KSS

      AWII = K*CA*EP
      RWII = K*CR
      PRU = MIN(AWII, RWII)
      IF (BS(J,I) == BACCPT) THEN
        BS(J,I) = (CI + CV + CA*EP*(TL - 1D0) + CR*EP)/TL
      ELSE IF (BS(J,I) == BREJCT) THEN
        BS(J,I) = (CI + CV + CR*(TL - 1D0 + EP))/TL
      END IF
      CALL EXPECT(TL, V(:,I+LS,M), J, C, TC, SUM)
      BSS = BS(J,I) + SUM
      STAR = 0D0
      CTAR = 0D0
      IF (BS(J,I) == BFULL) THEN
        KIND = KFULL
        TCSTAR = TC + SUM
      ELSE IF (BSS >= PRU) THEN
        KIND = KPRUNE
        TCSTAR = BSS
      ELSE
        KIND = KSRCH
        TCSTAR = 1D30
        FIRST = 1
        IF (NK == 1) FIRST = INT(SSTAR1)
        DO KSS = FIRST, LS
          CALL EXPECT(DBLE(KSS), V(:,I+KSS,M), J, C, TC, SUM)
          TCOS = TC + SUM
          IF (TCOS < TCSTAR) THEN
            TCSTAR = TCOS
            STAR = KSS
            CTAR = C
          END IF
        END DO
      END IF
      V(J,I,L) = MIN(PRU, TCSTAR)
      CALL ADDROW(NK, KIND, [RWII, AWII, TCSTAR, STAR, CTAR, V(J,I,L)],
     &            ROWS, NROWS)
      END SUBROUTINE

      END
