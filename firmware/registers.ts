// Registers and bits of the STM32F401, under the names of ST's reference manual RM0368 and of stm32f401xe.h.
import { Int } from '../shared/math/numeric.js';

export const RCC_APB1RSTR: Int = 0x40023820;
export const RCC_AHB1ENR: Int = 0x40023830;
export const RCC_APB1ENR: Int = 0x40023840;
export const RCC_AHB1ENR_DMA1EN: Int = 1 << 21;
/** TIM2's bit in both RCC_APB1ENR and RCC_APB1RSTR. */
export const RCC_APB1_TIM2: Int = 1;

export const GPIOA: Int = 0x40020000;
export const GPIO_PORT_SPACING: Int = 0x400;
export const GPIO_MODER: Int = 0;
export const GPIO_OTYPER: Int = 4;
export const GPIO_IDR: Int = 0x10;
export const GPIO_BSRR: Int = 0x18;
export const GPIO_AFRL: Int = 0x20;
export const GPIO_MODE_OUTPUT: Int = 1;
export const GPIO_MODE_ALTERNATE: Int = 2;
export const GPIO_AF_TIM2: Int = 1;

export const TIM2_CR1: Int = 0x40000000;
export const TIM2_DIER: Int = 0x4000000c;
export const TIM2_CCMR1: Int = 0x40000018;
export const TIM2_CNT: Int = 0x40000024;
export const TIM2_ARR: Int = 0x4000002c;
export const TIM2_CCR1: Int = 0x40000034;
export const TIM_CR1_CEN: Int = 1;
export const TIM_DIER_CC1DE: Int = 1 << 9;
/** CC1S = 01: the channel captures its own input. */
export const TIM_CCMR_CC1S_TI1: Int = 1;
/** IC1F = 0011: a level counts once eight samples in a row agree, which is 95 ns. */
export const TIM_CCMR_IC1F_8: Int = 3 << 4;
export const TIM_CCER_CC1E: Int = 1;
export const TIM_CCER_CC1P: Int = 2;
export const TIM_CCER_CC1NP: Int = 8;

export const DMA1_LIFCR: Int = 0x40026008;
export const DMA1_S0CR: Int = 0x40026010;
export const DMA_STREAM_SPACING: Int = 0x18;
export const DMA_SxNDTR: Int = 4;
export const DMA_SxPAR: Int = 8;
export const DMA_SxM0AR: Int = 12;
export const DMA_SxCR_EN: Int = 1;
export const DMA_SxCR_CIRC: Int = 1 << 8;
export const DMA_SxCR_MINC: Int = 1 << 10;
export const DMA_SxCR_PSIZE_WORD: Int = 2 << 11;
export const DMA_SxCR_MSIZE_WORD: Int = 2 << 13;
export const DMA_SxCR_PL_HIGH: Int = 2 << 16;
export const DMA_SxCR_PL_VERY_HIGH: Int = 3 << 16;
export const DMA_SxCR_CHSEL_SHIFT: Int = 25;
/** FEIF, DMEIF, TEIF, HTIF and TCIF of stream 0. */
export const DMA_IFCR_STREAM0: Int = 0x3d;

export const USART1_CR1: Int = 0x4001100c;
export const USART2_DR: Int = 0x40004404;
export const USART2_CR1: Int = 0x4000440c;
export const USART2_CR3: Int = 0x40004414;
export const USART_CR1_RXNEIE: Int = 1 << 5;
export const USART_CR1_TXEIE: Int = 1 << 7;
export const USART_CR3_DMAR: Int = 1 << 6;

export const DBGMCU_IDCODE: Int = 0xe0042000 | 0;
export const DBGMCU_DEV_ID_MASK: Int = 0xfff;
